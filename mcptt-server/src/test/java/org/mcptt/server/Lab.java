package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.server.admin.ServerStatus;
import org.mcptt.server.cdr.CallLog;
import org.mcptt.server.config.Config;
import org.mcptt.server.identity.profile.ForwardingRules;
import org.mcptt.server.identity.registry.RegistrationRecord;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.FakeClock;
import org.mcptt.sip.testing.FakeInternet;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/**
 * The base class of tests that run the whole server on a fake clock, a fake network and fake media. Two scripted peers
 * play the IMS core: {@code callers} sends the handsets' requests, and {@code callees} receives what the server sends
 * along its route. After each test it checks that the server has released everything.
 */
abstract class Lab {
    static final String SERVER = "udp://127.0.0.1:5060";
    static final String PSI = "sip:mcptt@ims.example.org";
    static final String INFO = "application/vnd.3gpp.mcptt-info+xml";
    static final String LIST = "application/resource-lists+xml";
    static final String SPEECH = """
            v=0
            o=- 1 1 IN IP4 127.0.0.7
            s=-
            c=IN IP4 127.0.0.7
            t=0 0
            m=audio 4000 RTP/AVP 96
            a=rtpmap:96 AMR-WB/16000
            """;
    static final String OFFER = SPEECH
            + "m=application 4002 udp MCPTT\na=fmtp:MCPTT mc_queueing;mc_priority=7;mc_granted;mc_implicit_request\n";
    static final String ANSWER =
            SPEECH.replace("4000", "5000") + "m=application 5002 udp MCPTT\na=fmtp:MCPTT mc_priority=3\n";
    static final String CORE = "  core: {route: 'sip:127.0.0.2:5070;lr', trusted: [127.0.0.2/31]}\n";
    static final String ALL = "private-call, private-call-participation, automatic-commencement, manual-commencement";

    final FakeClock clock = new FakeClock();
    final FakeInternet internet = new FakeInternet(clock);
    final FakeMediaPlane media = new FakeMediaPlane();
    final Peer callees = internet.peer("udp://127.0.0.2:5070").talkingTo(SERVER);
    final Peer callers = internet.peer("udp://127.0.0.3:5070").talkingTo(SERVER);
    final List<String> log = new ArrayList<>();
    final Map<String, String> users = new LinkedHashMap<>();
    final FakeTable<RegistrationRecord> records = new FakeTable<>();
    final FakeTable<List<String>> holders = new FakeTable<>();
    final FakeTable<ForwardingRules> forwardings = new FakeTable<>();
    Application application;
    int restarts;

    @TempDir
    Path folder;

    /** A call that has been answered and acknowledged. */
    record Connected(Text sent, SipRequest delivered, SipResponse success) {}

    Lab() {
        List.of("alice", "bob", "carol").forEach(name -> user(name, ALL, ""));
    }

    static String id(String name) {
        return name.contains(":") ? name : "sip:" + name + "@mcptt.example.org";
    }

    static String impu(String name) {
        return "sip:" + name + "@ims.example.org";
    }

    /** Provisions a user with two public identities, NAME and NAME2. {@code more} is further keys in YAML's flow style. */
    final void user(String name, String rights, String more) {
        users.put(
                name,
                "  - {id: '%s', public-identities: ['%s', '%s'], password: secret, allow: [%s], %s}\n"
                        .formatted(id(name), impu(name), impu(name + "2"), rights, more));
    }

    /** Starts behind a core, with alice, bob and carol registered. */
    void start(String... sections) {
        boot(CORE + String.join("\n", sections));
        List.of("alice", "bob", "carol").forEach(this::register);
    }

    /** Starts the server. {@code rest} is YAML that continues the sip section of its configuration. */
    void boot(String rest) {
        application = new Application(
                configure(SERVER, rest),
                internet.host(SERVER, "tcp://127.0.0.1:5060"),
                List.of(clock),
                media,
                new Tables(records, holders, forwardings),
                record -> log.add(CallLog.line(record)));
    }

    Config configure(String point, String rest) {
        try {
            Files.writeString(folder.resolve("users.yaml"), "users:\n" + String.join("", users.values()));
            return Config.read(Files.writeString(
                    folder.resolve("server.yaml"),
                    "domain: mcptt.example.org\nusers: users.yaml\nsip:\n  listen: [" + point + "]\n  identity: " + PSI
                            + "\n" + rest));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @AfterEach
    void assertNothingIsLeft() {
        application.close();
        clock.elapseSeconds(140);
        assertIdle();
        assertThat(application.status().transactions()).as("transactions").isZero();
        assertThat(application.status().dialogs()).as("dialogs").isZero();
        assertThat(clock.timers()).as("timers besides the registry's sweep").isEqualTo(1 + restarts);
    }

    void assertIdle() {
        ServerStatus status = application.status();
        assertThat(List.of(status.calls(), status.busyUsers(), status.mediaPorts()))
                .as("calls, busy users, ports")
                .containsOnly(0);
    }

    Text thirdPartyRegister(String name, long seconds) {
        return callers.request("REGISTER", PSI, "sip:scscf.example.org")
                .set("To", "<" + impu(name) + ">")
                .set("Expires", String.valueOf(seconds));
    }

    void register(String name) {
        expect(200, callers.exchange(thirdPartyRegister(name, 3600)));
    }

    /** Builds a handset's own REGISTER, to be embedded in the core's third-party REGISTER. */
    static Text handsetRegister(String contact, String info) {
        Text register = new Text("REGISTER sip:ims.example.org SIP/2.0")
                .set("Call-ID", contact.split(">", -1)[0])
                .set("Contact", contact);
        return info.isEmpty() ? register : register.body(INFO, info(info));
    }

    SipResponse registerDevice(String name, long seconds, String contact, String info) {
        return callers.exchange(thirdPartyRegister(name, seconds)
                .body("message/sip", handsetRegister(contact, info).octets()));
    }

    Text from(String name, String method) {
        return callers.request(method, PSI, impu(name)).set("P-Asserted-Identity", "<" + impu(name) + ">");
    }

    static String info(String parameters) {
        return "<mcpttinfo xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\"><mcptt-Params>" + parameters
                + "</mcptt-Params></mcpttinfo>";
    }

    static String uri(String element, String value) {
        return "<" + element + " type=\"Normal\"><mcpttURI>" + value + "</mcpttURI></" + element + ">";
    }

    static String string(String element, String value) {
        return "<" + element + " type=\"Normal\"><mcpttString>" + value + "</mcpttString></" + element + ">";
    }

    static String list(String... names) {
        return Arrays.stream(names)
                .map(name -> "<entry uri=\"" + id(name) + "\"/>")
                .collect(Collectors.joining(
                        "",
                        "<resource-lists xmlns=\"urn:ietf:params:xml:ns:resource-lists\"><list>",
                        "</list></resource-lists>"));
    }

    Text publish(String name, String mode, String info) {
        return from(name, "PUBLISH")
                .set("Event", "poc-settings")
                .set("Expires", "4294967295")
                .multipart(
                        INFO,
                        info(info),
                        "application/poc-settings+xml",
                        "<poc-settings><entity id=\"made-up\"><am-settings><answer-mode>" + mode
                                + "</answer-mode></am-settings></entity></poc-settings>");
    }

    String publishSetting(String name, String mode) {
        return expect(200, callers.exchange(publish(name, mode, ""))).required("SIP-ETag");
    }

    Text invite(String caller, String callee) {
        return invite(caller, OFFER, "<session-type>private</session-type>", callee);
    }

    Text invite(String caller, String sdp, String info, String... targets) {
        return from(caller, "INVITE").multipart("application/sdp", sdp, LIST, list(targets), INFO, info(info));
    }

    /** Sends an INVITE and returns what reaches the callee. */
    SipRequest sendAndExpectInvite(Text invite) {
        callers.send(invite);
        return callees.expectRequest("INVITE");
    }

    /** Returns the INVITE that reaches the callee. The callee answers 486, so that no call remains. */
    SipRequest callBusyCallee(Text invite) {
        SipRequest delivered = sendAndExpectInvite(invite);
        callees.reply(delivered, 486);
        callees.expectRequest("ACK");
        callers.expectResponse(486);
        callers.send(Peer.cancelOrAck("ACK", invite));
        return delivered;
    }

    SipResponse answer(SipRequest delivered, String sdp) {
        callees.reply(delivered, callees.response(200, delivered).body("application/sdp", sdp));
        callees.expectRequest("ACK");
        SipResponse success = callers.expectResponse(200);
        callers.send(callers.ack(success));
        return success;
    }

    Connected connect(Text invite, String answer) {
        SipRequest delivered = sendAndExpectInvite(invite);
        return new Connected(invite, delivered, answer(delivered, answer));
    }

    Connected connect() {
        return connect(invite("alice", "bob"), ANSWER);
    }

    /** Sends a request, checks that nothing reaches a callee, and returns the outcome. */
    String expectRefusal(Text request) {
        String outcome = outcome(callers.exchange(request));
        assertThat(callees.drain()).as("what the callee saw").isEmpty();
        return outcome;
    }

    /** Returns the status and any MCPTT warning code, for example {@code 403/107}. */
    static String outcome(SipResponse response) {
        Matcher code = Pattern.compile("399 \\S+ \"(\\d{3}) ")
                .matcher(response.header("Warning").orElse(""));
        return response.status() + (code.lookingAt() ? "/" + code.group(1) : "");
    }

    static String mode(SipRequest invite) {
        return Stream.of("Answer-Mode", "Priv-Answer-Mode")
                .flatMap(name -> invite.headers().lines(name).stream().map(value -> name + ": " + value))
                .collect(Collectors.joining(", "));
    }

    static SipResponse expect(int status, SipResponse response) {
        assertThat(response.status()).as("%s %s", response, response.warnings()).isEqualTo(status);
        return response;
    }
}
