package org.mcptt.sip.transaction;

import gov.nist.core.HostPort;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.MessageProcessor;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import java.io.IOException;
import java.net.InetAddress;
import javax.sip.address.Hop;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.transport.Addresses;

/** The message processor that a JAIN-SIP listening point must have. It opens no socket, because the network has them all. */
final class SocketlessProcessor extends MessageProcessor {
    SocketlessProcessor(SIPTransactionStack stack, Hop placeholder) {
        super(
                Addresses.literal(placeholder.getHost()).orElseThrow(),
                placeholder.getPort(),
                placeholder.getTransport(),
                stack);
    }

    @Override
    public SIPTransactionStack getSIPStack() {
        return sipStack;
    }

    @Override
    public MessageChannel createMessageChannel(HostPort target) throws IOException {
        throw new IOException("a channel is made from a link, never from an address");
    }

    @Override
    public MessageChannel createMessageChannel(InetAddress host, int port) throws IOException {
        return createMessageChannel(new HostPort());
    }

    @Override
    public int getDefaultTargetPort() {
        return getPort();
    }

    @Override
    public int getMaximumMessageSize() {
        return SipMessage.MAX_SIZE;
    }

    @Override
    public boolean isSecure() {
        return false;
    }

    @Override
    public boolean inUse() {
        return true;
    }

    @Override
    public void start() {}

    @Override
    public void stop() {}
}
