package org.mcptt.client;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.call.Equipment;
import org.mcptt.client.call.Handset;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.FakeClock;
import org.mcptt.sip.testing.FakeInternet;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/**
 * Runs an on-network handset on a fake clock. The test plays the server by sending literal SIP, and the media ports are
 * in memory.
 */
final class HandsetFixture {
    static final String SERVER = "udp://10.0.0.1:5060";
    static final String INFO = "application/vnd.3gpp.mcptt-info+xml";
    static final Names NAMES = new Names("mcptt.example.org", "fa.example.org");
    static final String SDP = "application/sdp";
    static final String SPEECH = """
            v=0
            o=- 1 1 IN IP4 10.0.0.1
            s=-
            c=IN IP4 10.0.0.1
            t=0 0
            m=audio 4000 RTP/AVP 0
            """;
    static final String WITH_FLOOR = SPEECH + "m=application 4002 udp MCPTT\na=fmtp:MCPTT mc_priority=5\n";

    final FakeClock clock = new FakeClock();
    final FakeInternet internet = new FakeInternet(clock);
    final Peer server = internet.peer(SERVER).talkingTo("udp://10.0.0.2:5060");
    final FakePorts ports = new FakePorts();
    final List<Audio> heard = new ArrayList<>();
    final Handset handset;
    final Services services;
    private final List<Event> events = new ArrayList<>();

    HandsetFixture(ClientBuilder settings) {
        handset = new Handset(
                settings.user("alice").server(SERVER).account(),
                settings.answer,
                internet.host("udp://10.0.0.2:5060"),
                clock,
                new Equipment(ports, settings.codecs, settings.queueing, heard::add, settings.microphone),
                events::add);
        services = Services.of(handset);
    }

    /** Returns a fixture whose handset is registered and has no refresh or keep-alive due for an hour. */
    static HandsetFixture registered() {
        HandsetFixture fixture = new HandsetFixture(
                McpttClient.builder().refresh(Duration.ofHours(1)).keepAlive(Duration.ofHours(1)));
        var unused = fixture.handset.attachment().attach();
        fixture.expectAndAcceptRegistration();
        fixture.takeEvents();
        return fixture;
    }

    void expectAndAcceptRegistration() {
        server.reply(server.expectRequest("REGISTER"), 200);
        expectAndAcceptPublish();
    }

    SipRequest expectAndAcceptPublish() {
        SipRequest publish = server.expectRequest("PUBLISH");
        server.reply(publish, server.response(200, publish).set("SIP-ETag", "tag1"));
        return publish;
    }

    /** Returns and clears the events so far, as text, with MCPTT IDs shortened to names and without {@code figures}. */
    List<String> takeEvents() {
        clock.settle();
        List<String> lines = events.stream()
                .filter(event -> event.type() != EventType.FIGURES)
                .map(event -> event.toString().replaceAll("sip:(\\w+)@(mcptt|fa)\\.example\\.org", "$1"))
                .toList();
        events.clear();
        return lines;
    }

    static String id(String name) {
        return "sip:" + name + "@mcptt.example.org";
    }

    static String info(String elements) {
        return "<mcpttinfo xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\"><mcptt-Params>" + elements
                + "</mcptt-Params></mcpttinfo>";
    }

    static String uri(String element, String uri) {
        return "<" + element + " type=\"Normal\"><mcpttURI>" + uri + "</mcpttURI></" + element + ">";
    }

    SipRequest dialAndExpectInvite(String callee, CallOption... options) {
        handset.call(NAMES.call(callee, null, options));
        return server.expectRequest("INVITE");
    }

    void acceptAndExpectAck(SipRequest invite, String sdp) {
        server.reply(invite, server.response(200, invite).body(SDP, sdp));
        server.expectRequest("ACK");
    }

    void refuseAndExpectAck(SipRequest invite, int status, String warning) {
        server.reply(invite, failure(invite, status, warning));
        server.expectRequest("ACK");
    }

    Text failure(SipRequest request, int status, String warning) {
        Text response = server.response(status, request);
        return warning.isEmpty() ? response : response.set("Warning", "399 server \"" + warning + "\"");
    }

    /** Establishes an outgoing call from alice, and returns its INVITE. */
    SipRequest establishCall(String callee, String sdp) {
        SipRequest invite = dialAndExpectInvite(callee);
        acceptAndExpectAck(invite, sdp);
        takeEvents();
        return invite;
    }

    Text invite(String caller, String sdp, String elements) {
        return server.request("INVITE", "sip:alice@ims.example.org", "sip:mcptt@ims.example.org")
                .multipart(
                        SDP,
                        sdp,
                        INFO,
                        info("<session-type>private</session-type>" + uri("mcptt-calling-user-id", id(caller))
                                + elements));
    }

    Text invite(String caller) {
        return invite(caller, WITH_FLOOR, "");
    }

    /** Delivers a service's MESSAGE. */
    SipResponse message(String sender, String elements) {
        return server.exchange(server.request("MESSAGE", "sip:alice@ims.example.org", "sip:mcptt@ims.example.org")
                .body(INFO, info(uri("mcptt-calling-user-id", id(sender)) + elements)));
    }

    /** Expects a MESSAGE from the handset, responds with 200, and returns its body. */
    String expectAndAcceptMessage() {
        SipRequest message = server.expectRequest("MESSAGE");
        server.reply(message, 200);
        return Text.bodyOf(message);
    }

    /** Builds XML elements from alternating names and values. */
    static String plain(String... elements) {
        StringBuilder xml = new StringBuilder();
        for (int i = 0; i < elements.length; i += 2) {
            xml.append("<%s>%s</%1$s>".formatted(elements[i], elements[i + 1]));
        }
        return xml.toString();
    }

    static String flag(String element, boolean value) {
        return "<" + element + " type=\"Normal\"><mcpttBoolean>" + value + "</mcpttBoolean></" + element + ">";
    }

    static String entry(String name) {
        return "<entry uri=\"" + id(name) + "\"";
    }

    void acceptWithInfoAndExpectAck(SipRequest invite, String elements) {
        server.reply(invite, server.response(200, invite).multipart(SDP, SPEECH, INFO, info(elements)));
        server.expectRequest("ACK");
    }
}
