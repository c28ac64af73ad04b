package org.mcptt.server.sip;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.mcptt.server.call.message.MessageRelay;
import org.mcptt.server.call.message.ServiceMessage;
import org.mcptt.server.call.setup.OutOfDialogSender;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.trust.RequestOrigin;
import org.mcptt.server.identity.trust.TrustPolicy;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.ResourceList;
import org.mcptt.sip.message.Mcptt;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipEndpoint;

/**
 * Handles a MESSAGE outside any dialog, which carries a request or a response of a service such as call-back or
 * transfer. It identifies the sender and the recipient, and passes the message to the {@link MessageRelay}.
 */
public final class MessageHandler implements Consumer<ServerTransaction> {
    private final TrustPolicy trust;
    private final SenderResolver senders;
    private final MessageRelay relay;
    private final Function<SipEndpoint, OutOfDialogSender> outOfDialogSenders;

    public MessageHandler(
            TrustPolicy trust,
            SenderResolver senders,
            MessageRelay relay,
            Function<SipEndpoint, OutOfDialogSender> outOfDialogSenders) {
        this.trust = trust;
        this.senders = senders;
        this.relay = relay;
        this.outOfDialogSenders = outOfDialogSenders;
    }

    @Override
    public void accept(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        Instant now = Requests.now(transaction);
        RequestOrigin origin = trust.origin(request, transaction.source(), now);
        Bodies bodies = Bodies.of(request);
        McpttInfo info = Requests.plainInfo(bodies);
        Optional<User> sender = origin instanceof RequestOrigin.Client client
                ? Optional.of(senders.resolve(client, info, now).user())
                : Optional.empty();
        String senderId = sender.map(User::id)
                .orElseGet(() -> SenderResolver.partnerUserId((RequestOrigin.PartnerSystem) origin, info));
        if (!Mcptt.isAskedFor(request)) {
            throw Refusal.explained(403, "Accept-Contact does not name the MCPTT service");
        }
        List<String> recipients = sender.isPresent()
                ? bodies.resourceList().map(ResourceList::entries).orElse(List.of())
                : info.get(McpttInfo.Element.REQUEST_URI).stream().toList();
        ServiceMessage message =
                new ServiceMessage(senderId, recipients, info, outOfDialogSenders.apply(transaction.endpoint()));
        Requests.whenDone(
                transaction,
                sender.map(user -> relay.originate(message, user)).orElseGet(() -> relay.terminate(message)),
                transaction::respond);
    }
}
