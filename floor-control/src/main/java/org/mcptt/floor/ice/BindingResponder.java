package org.mcptt.floor.ice;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetSocketAddress;
import org.ice4j.StunException;
import org.ice4j.Transport;
import org.ice4j.TransportAddress;
import org.ice4j.attribute.Attribute;
import org.ice4j.attribute.AttributeFactory;
import org.ice4j.attribute.ErrorCodeAttribute;
import org.ice4j.attribute.MessageIntegrityAttribute;
import org.ice4j.attribute.PriorityAttribute;
import org.ice4j.attribute.UsernameAttribute;
import org.ice4j.message.Message;
import org.ice4j.message.MessageFactory;
import org.ice4j.message.Request;
import org.ice4j.message.Response;
import org.ice4j.security.CredentialsAuthority;
import org.ice4j.stack.RawMessage;
import org.ice4j.stack.StunStack;
import org.jspecify.annotations.Nullable;
import org.mcptt.floor.packet.Octets;

/** Validates and answers STUN Binding requests (RFC 8445 7.3, RFC 8489 9.1.3). No other class refers to ice4j. */
final class BindingResponder {
    /** The value is short so that a response is hardly longer than its request, which limits amplification. */
    private static final String SOFTWARE = "mcptt";

    private final IceCredentials local;
    private final @Nullable String remoteUfrag;
    /** ice4j looks up keys through this stack. It has no socket and starts no thread. */
    private final StunStack stack = new StunStack();

    BindingResponder(IceCredentials local, @Nullable String remoteUfrag) {
        this.local = local;
        this.remoteUfrag = remoteUfrag;
        stack.getCredentialsManager().registerAuthority(new LocalKey(local));
    }

    @Nullable
    CheckResult answer(byte[] datagram, InetSocketAddress source) {
        try {
            Message message = Message.decode(datagram, 0, datagram.length);
            if (message instanceof Request request && request.getMessageType() == Message.BINDING_REQUEST) {
                return answer(request, datagram, new TransportAddress(source, Transport.UDP));
            }
            return null;
        } catch (StunException | RuntimeException malformed) {
            // ice4j reports some malformed attributes by running off the end of an array.
            return null;
        }
    }

    private CheckResult answer(Request request, byte[] datagram, TransportAddress source) throws StunException {
        if (!(request.getAttribute(Attribute.USERNAME) instanceof UsernameAttribute name)
                || !(request.getAttribute(Attribute.MESSAGE_INTEGRITY)
                        instanceof MessageIntegrityAttribute integrity)) {
            return refuse(request, ErrorCodeAttribute.BAD_REQUEST, false);
        }
        // Some agents include the padding in the attribute's length.
        String username = new String(name.getUsername(), UTF_8).replace("\0", "");
        String prefix = local.ufrag() + ":";
        boolean ours = remoteUfrag == null ? username.startsWith(prefix) : username.equals(prefix + remoteUfrag);
        RawMessage raw = RawMessage.build(datagram, datagram.length, source, source);
        if (!ours || !stack.validateMessageIntegrity(integrity, username, true, raw)) {
            return refuse(request, ErrorCodeAttribute.UNAUTHORIZED, false);
        }
        // A lite agent never nominates, so the peer has to take control (RFC 8445 6.1.1).
        if (request.containsAttribute(Attribute.ICE_CONTROLLED)) {
            return refuse(request, ErrorCodeAttribute.ROLE_CONFLICT, true);
        }
        long priority = request.getAttribute(Attribute.PRIORITY) instanceof PriorityAttribute given
                ? given.getPriority() & 0xffffffffL
                : 0;
        Octets response = encode(MessageFactory.createBindingResponse(request, source), request, true);
        return new CheckResult(response, true, request.containsAttribute(Attribute.USE_CANDIDATE), priority);
    }

    private CheckResult refuse(Request request, char code, boolean signed) throws StunException {
        return new CheckResult(
                encode(MessageFactory.createBindingErrorResponse(code), request, signed), false, false, 0);
    }

    private Octets encode(Response response, Request request, boolean signed) throws StunException {
        response.setTransactionID(request.getTransactionID());
        response.putAttribute(AttributeFactory.createSoftwareAttribute(SOFTWARE.getBytes(UTF_8)));
        if (signed) {
            response.putAttribute(AttributeFactory.createMessageIntegrityAttribute(local.ufrag()));
        }
        response.putAttribute(AttributeFactory.createFingerprintAttribute());
        return Octets.of(response.encode(stack));
    }

    private record LocalKey(IceCredentials credentials) implements CredentialsAuthority {
        @Override
        public byte @Nullable [] getLocalKey(String username) {
            return checkLocalUserName(username) ? credentials.password().getBytes(UTF_8) : null;
        }

        @Override
        public byte @Nullable [] getRemoteKey(String username, String media) {
            return null;
        }

        @Override
        public boolean checkLocalUserName(String username) {
            return credentials.ufrag().equals(username);
        }
    }
}
