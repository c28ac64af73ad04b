package org.mcptt.server.sip;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.server.leg.Dialler;
import org.mcptt.server.message.MessageRelay;
import org.mcptt.server.message.ServiceMessage;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.trust.Origin;
import org.mcptt.server.trust.Trust;
import org.mcptt.server.user.User;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.ResourceList;
import org.mcptt.sip.message.Mcptt;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.transaction.ServerTransaction;

/** A MESSAGE outside any dialog, which asks for or reports on a service. */
public final class MessageHandler implements Consumer<ServerTransaction> {
    private final Trust trust;
    private final Senders senders;
    private final MessageRelay relay;
    private final Dialler dialler;

    public MessageHandler(Trust trust, Senders senders, MessageRelay relay, Dialler dialler) {
        this.trust = trust;
        this.senders = senders;
        this.relay = relay;
        this.dialler = dialler;
    }

    @Override
    public void accept(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        Instant now = Serving.now(transaction);
        Origin origin = trust.origin(request, transaction.source(), now);
        Bodies bodies = Bodies.of(request);
        McpttInfo info = Serving.plainInfo(bodies);
        Optional<User> sender = origin instanceof Origin.Client client
                ? Optional.of(senders.of(client, info, now).user())
                : Optional.empty();
        String senderId = sender.map(User::id).orElseGet(() -> Senders.partnersUser((Origin.Neighbour) origin, info));
        if (!Mcptt.isAskedFor(request)) {
            throw Refusal.explained(403, "Accept-Contact does not name the MCPTT service");
        }
        List<String> recipients = sender.isPresent()
                ? bodies.resourceList().map(ResourceList::entries).orElse(List.of())
                : info.get(McpttInfo.Element.REQUEST_URI).stream().toList();
        ServiceMessage message =
                new ServiceMessage(senderId, recipients, info, dialler.courier(transaction.endpoint()));
        Serving.after(
                transaction,
                sender.map(user -> relay.originate(message, user)).orElseGet(() -> relay.terminate(message)),
                transaction::respond);
    }
}
