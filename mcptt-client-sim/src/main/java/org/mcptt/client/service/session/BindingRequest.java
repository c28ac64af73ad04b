package org.mcptt.client.service.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.util.Arrays;
import org.ice4j.StunException;
import org.ice4j.Transport;
import org.ice4j.TransportAddress;
import org.ice4j.attribute.Attribute;
import org.ice4j.attribute.AttributeFactory;
import org.ice4j.attribute.MessageIntegrityAttribute;
import org.ice4j.message.Message;
import org.ice4j.message.MessageFactory;
import org.ice4j.message.Request;
import org.ice4j.security.CredentialsAuthority;
import org.ice4j.stack.RawMessage;
import org.ice4j.stack.StunStack;
import org.ice4j.stack.TransactionID;
import org.jspecify.annotations.Nullable;

/**
 * Builds the STUN Binding request of one ICE connectivity check (RFC 8445 7.2.2), and verifies its response. This is
 * the only class that uses ice4j, and {@link Ice4jSettings} must be applied before it is loaded.
 */
final class BindingRequest {
    /** ice4j needs a stack to look up keys. This one has no socket and starts no thread. */
    private final StunStack stack = new StunStack();

    private final byte[] id = TransactionID.createNewTransactionID().getBytes();
    private final String username;
    private final byte[] octets;

    BindingRequest(String username, String password, long priority, long tieBreaker) {
        this.username = username;
        stack.getCredentialsManager().registerAuthority(new PeerKey(password));
        try {
            Request request = MessageFactory.createBindingRequest();
            request.setTransactionID(id);
            request.putAttribute(AttributeFactory.createUsernameAttribute(username));
            request.putAttribute(AttributeFactory.createPriorityAttribute(priority));
            request.putAttribute(AttributeFactory.createIceControllingAttribute(tieBreaker));
            request.putAttribute(AttributeFactory.createUseCandidateAttribute());
            request.putAttribute(AttributeFactory.createSoftwareAttribute("mcptt".getBytes(UTF_8)));
            request.putAttribute(AttributeFactory.createMessageIntegrityAttribute(username));
            request.putAttribute(AttributeFactory.createFingerprintAttribute());
            this.octets = request.encode(stack);
        } catch (StunException e) {
            throw new IllegalStateException(e);
        }
    }

    byte[] octets() {
        return octets;
    }

    /** Returns whether the datagram is this request's success response, signed with the peer's password. */
    boolean isSuccessResponse(byte[] datagram) {
        try {
            Message response = Message.decode(datagram, 0, datagram.length);
            TransportAddress anywhere = new TransportAddress(InetAddress.getLoopbackAddress(), 0, Transport.UDP);
            return response.getMessageType() == Message.BINDING_SUCCESS_RESPONSE
                    && Arrays.equals(response.getTransactionID(), id)
                    && response.getAttribute(Attribute.MESSAGE_INTEGRITY) instanceof MessageIntegrityAttribute integrity
                    && stack.validateMessageIntegrity(
                            integrity, username, true, RawMessage.build(datagram, datagram.length, anywhere, anywhere));
        } catch (StunException | RuntimeException malformed) {
            // ice4j throws an index exception for some malformed attributes.
            return false;
        }
    }

    /** Supplies the peer's ICE password, which signs both the request and its response. */
    private record PeerKey(String password) implements CredentialsAuthority {
        @Override
        public byte[] getLocalKey(String username) {
            return password.getBytes(UTF_8);
        }

        @Override
        public byte[] getRemoteKey(String username, @Nullable String media) {
            return getLocalKey(username);
        }

        @Override
        public boolean checkLocalUserName(String username) {
            return true;
        }

        @Override
        public String toString() {
            return "PeerKey";
        }
    }
}
