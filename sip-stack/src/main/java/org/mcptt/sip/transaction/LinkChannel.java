package org.mcptt.sip.transaction;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.MessageProcessor;
import gov.nist.javax.sip.stack.RawMessageChannel;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import gov.nist.javax.sip.stack.ServerRequestInterface;
import gov.nist.javax.sip.stack.ServerResponseInterface;
import java.net.InetAddress;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.Transport;

/** One of our links as a JAIN-SIP message channel. Messages enter and leave JAIN-SIP through it. */
final class LinkChannel extends MessageChannel implements RawMessageChannel {
    final Link link;

    LinkChannel(MessageProcessor processor, Link link) {
        this.messageProcessor = processor;
        this.link = link;
    }

    /** Encodes with the Via's own transport, because JAIN-SIP writes the one that it is given into the Via. */
    static byte[] encode(SIPMessage message) {
        return message.encodeAsBytes(message.getTopmostVia().getTransport());
    }

    /** Gives a received message to its transaction, which JAIN-SIP finds or creates. */
    @Override
    public void processMessage(SIPMessage message) {
        message.setRemoteAddress(getPeerInetAddress());
        message.setRemotePort(getPeerPort());
        if (message instanceof SIPRequest request) {
            ServerRequestInterface transaction = getSIPStack().newSIPServerRequest(request, this);
            transaction.processRequest(request, this);
        } else if (message instanceof SIPResponse response) {
            ServerResponseInterface transaction = getSIPStack().newSIPServerResponse(response, this);
            // There is none for a provisional response that comes after the final one.
            if (transaction != null) {
                transaction.processResponse(response, this);
            }
        }
    }

    @Override
    public void sendMessage(SIPMessage message) {
        link.send(encode(message));
    }

    @Override
    public void sendMessage(SIPMessage message, InetAddress address, int port) {
        sendMessage(message);
    }

    @Override
    protected void sendMessage(byte[] octets, InetAddress address, int port, boolean reconnect) {
        link.send(octets);
    }

    /** Logs nothing, whatever the level of JAIN-SIP's logger, because a message may hold credentials. */
    @Override
    public void logResponse(SIPResponse response, long time, String status) {}

    @Override
    public SIPTransactionStack getSIPStack() {
        return messageProcessor.getSIPStack();
    }

    @Override
    public String getTransport() {
        return link.transport().name();
    }

    @Override
    protected String getPeerProtocol() {
        return getTransport();
    }

    @Override
    public boolean isReliable() {
        return link.transport().isReliable();
    }

    @Override
    public boolean isSecure() {
        return link.transport() == Transport.TLS;
    }

    @Override
    protected InetAddress getPeerInetAddress() {
        return link.remote().getAddress();
    }

    @Override
    public InetAddress getPeerPacketSourceAddress() {
        return getPeerInetAddress();
    }

    @Override
    public String getPeerAddress() {
        return Addresses.text(getPeerInetAddress());
    }

    @Override
    public int getPeerPort() {
        return link.remote().getPort();
    }

    @Override
    public int getPeerPacketSourcePort() {
        return getPeerPort();
    }

    @Override
    public String getViaHost() {
        return Addresses.text(link.local().address().getAddress());
    }

    @Override
    public int getViaPort() {
        return link.local().address().getPort();
    }

    @Override
    public String getKey() {
        return getKey(getPeerInetAddress(), getPeerPort(), getTransport());
    }

    /** Leaves the link open, because the network owns it. */
    @Override
    public void close() {}
}
