package org.mcptt.sip.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.mcptt.sip.message.MessageParser;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Tokens;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Network;
import org.mcptt.sip.transport.Transport;

/**
 * A scripted SIP peer for tests. It has no transactions or timers: it sends the text that it is given, and queues what
 * it receives.
 */
public final class Peer {
    private record Arrival(SipMessage message, Link source) {}

    private final Network network;
    private final Runnable settle;
    private final Duration timeout;
    private final BlockingQueue<Arrival> inbox = new LinkedBlockingQueue<>();
    private final Map<SipMessage, Link> sources = new HashMap<>();
    private Hop target;

    /**
     * Creates a peer on a fake or a real network.
     *
     * @param settle makes a fake network deliver its pending messages
     * @param timeout how long to wait for a message on a real network
     */
    public Peer(Network network, Runnable settle, Duration timeout) {
        this.network = network;
        this.settle = settle;
        this.timeout = timeout;
        network.deliverTo((octets, source) ->
                inbox.add(new Arrival(MessageParser.parse(octets).orElseThrow().message(), source)));
    }

    public Peer talkingTo(String point) {
        target = ListeningPoint.hop(point);
        return this;
    }

    public ListeningPoint point() {
        return network.localFor(target);
    }

    /** Builds a request with every header that RFC 3261 requires. {@link Text#set} can replace any of them. */
    public Text request(String method, String uri, String from) {
        return new Text(method + " " + uri + " SIP/2.0")
                .set("Via", via())
                .set("Max-Forwards", "70")
                .set("From", "<" + from + ">;tag=" + Tokens.next())
                .set("To", "<" + uri + ">")
                .set("Call-ID", Tokens.next())
                .set("CSeq", "1 " + method)
                .set("Contact", "<" + point().uri("peer") + ">");
    }

    /** Builds a request in the dialog of a response that this peer received, or of an INVITE that it answered. */
    public Text inDialog(String method, int sequence, SipMessage dialog) {
        boolean weCalled = dialog instanceof SipResponse;
        return request(method, dialog.contact().orElseThrow().uri().text(), "")
                .set("From", weCalled ? dialog.required("From") : dialog.required("To") + ";tag=peer")
                .set("To", dialog.required(weCalled ? "To" : "From"))
                .set("Call-ID", dialog.callId())
                .set("CSeq", sequence + " " + method);
    }

    public Text ack(SipResponse success) {
        return inDialog("ACK", (int) success.cseq().number(), success);
    }

    /** Builds the CANCEL of an INVITE, or the ACK of its failure response. */
    public static Text cancelOrAck(String method, Text invite) {
        Text text = new Text(invite.startLine().replaceFirst("INVITE", method));
        List.of("Via", "Max-Forwards", "From", "To", "Call-ID").forEach(name -> text.set(name, invite.get(name)));
        return text.set("CSeq", invite.get("CSeq").replace("INVITE", method));
    }

    public Text response(int status, SipRequest request) {
        Text text = new Text("SIP/2.0 " + status + " Reason");
        request.headers().lines("Via").forEach(via -> text.add("Via", via));
        return text.set("From", request.required("From"))
                .set("To", request.required("To") + (request.to().tag().isEmpty() && status > 100 ? ";tag=peer" : ""))
                .set("Call-ID", request.callId())
                .set("CSeq", request.required("CSeq"))
                .set("Contact", "<" + point().uri("peer") + ">");
    }

    public void send(Text text) {
        send(text.octets());
    }

    /** Sends without letting the other side run, so that several requests arrive together. */
    public void sendWithoutSettling(Text text) {
        network.open(target).join().send(text.octets());
    }

    public void send(byte[] octets) {
        network.open(target).join().send(octets);
        settle.run();
    }

    /** Sends a response over the link on which its request arrived. */
    public void reply(SipRequest request, Text response) {
        sources.get(request).send(response.octets());
        settle.run();
    }

    public void reply(SipRequest request, int status) {
        reply(request, response(status, request));
    }

    public Transport transportOf(SipMessage message) {
        return sources.get(message).transport();
    }

    /** Sends a request and returns the next response other than 100, acknowledging it if it refuses an INVITE. */
    public SipResponse exchange(Text request) {
        send(request);
        SipResponse response = expectResponse();
        if (response.status() >= 300 && request.startLine().startsWith("INVITE ") && request.get("Via") != null) {
            send(new Text(request.startLine().replaceFirst("INVITE", "ACK"))
                    .copy(response, "Via", "From", "To", "Call-ID")
                    .set("CSeq", response.header("CSeq").orElse("").replace("INVITE", "ACK")));
        }
        return response;
    }

    /** Returns the next message other than a 100, and asserts that it is a response. */
    public SipResponse expectResponse() {
        SipMessage message = expectMessage();
        assertThat(message).isInstanceOf(SipResponse.class);
        return (SipResponse) message;
    }

    public SipResponse expectResponse(int status) {
        SipResponse response = expectResponse();
        assertThat(response.status()).as("%s %s", response, response.warnings()).isEqualTo(status);
        return response;
    }

    public SipRequest expectRequest(String method) {
        SipMessage message = expectMessage();
        assertThat(message.startLine()).startsWith(method + " ");
        return (SipRequest) message;
    }

    public boolean hasReceived() {
        settle.run();
        return !inbox.isEmpty();
    }

    /** Removes all received messages, and returns their methods and status codes. */
    public List<String> drain() {
        settle.run();
        List<Arrival> all = new ArrayList<>();
        inbox.drainTo(all);
        return all.stream()
                .map(arrival -> arrival.message() instanceof SipRequest request
                        ? request.method()
                        : String.valueOf(((SipResponse) arrival.message()).status()))
                .toList();
    }

    private SipMessage expectMessage() {
        settle.run();
        try {
            Arrival arrival = inbox.poll(timeout.toMillis(), TimeUnit.MILLISECONDS);
            assertThat(arrival).as("a message for " + point()).isNotNull();
            sources.put(arrival.message(), arrival.source());
            return arrival.message() instanceof SipResponse response && response.status() == 100
                    ? expectMessage()
                    : arrival.message();
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    private String via() {
        return "SIP/2.0/" + target.transport() + " " + point().sentBy() + ";branch=z9hG4bK" + Tokens.next();
    }
}
