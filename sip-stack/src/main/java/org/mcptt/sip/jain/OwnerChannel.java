package org.mcptt.sip.jain;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.RawMessageChannel;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import java.net.InetAddress;

/** What a machine takes for its socket. Whatever it sends, its owner is told to send the real thing. */
final class OwnerChannel extends MessageChannel implements RawMessageChannel {
    final Machines.Owner owner;

    private final SIPTransactionStack stack;
    private final boolean reliable;

    OwnerChannel(SIPTransactionStack stack, boolean reliable, Machines.Owner owner) {
        this.stack = stack;
        this.reliable = reliable;
        this.owner = owner;
    }

    @Override
    public void sendMessage(SIPMessage message) {
        if (message instanceof SIPRequest request && request.getMethod().equals("ACK")) {
            owner.acknowledge();
        } else {
            owner.transmit();
        }
    }

    @Override
    public void sendMessage(SIPMessage message, InetAddress address, int port) {
        sendMessage(message);
    }

    @Override
    protected void sendMessage(byte[] message, InetAddress address, int port, boolean reconnect) {
        owner.transmit();
    }

    @Override
    public boolean isReliable() {
        return reliable;
    }

    @Override
    public SIPTransactionStack getSIPStack() {
        return stack;
    }

    @Override
    public String getTransport() {
        return reliable ? "TCP" : "UDP";
    }

    @Override
    protected String getPeerProtocol() {
        return getTransport();
    }

    @Override
    public boolean isSecure() {
        return false;
    }

    @Override
    public String getPeerAddress() {
        return "";
    }

    @Override
    protected InetAddress getPeerInetAddress() {
        return InetAddress.getLoopbackAddress();
    }

    @Override
    public InetAddress getPeerPacketSourceAddress() {
        return getPeerInetAddress();
    }

    @Override
    public int getPeerPort() {
        return 0;
    }

    @Override
    public int getPeerPacketSourcePort() {
        return 0;
    }

    @Override
    public String getKey() {
        return "";
    }

    @Override
    public String getViaHost() {
        return "";
    }

    @Override
    public int getViaPort() {
        return 0;
    }

    @Override
    public void processMessage(SIPMessage message) {}

    @Override
    public void close() {}
}
