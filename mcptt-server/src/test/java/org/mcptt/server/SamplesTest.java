package org.mcptt.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.sip.message.MessageParser;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;

/** Replays messages from other implementations. Only Via is changed, and a missing asserted identity is added. */
@Tag("reference")
class SamplesTest extends Lab {
    private static final Path SAMPLES = Path.of(System.getProperty("mcptt.reference", ""), "samples");

    private static String read(String name) throws IOException {
        return Files.readString(SAMPLES.resolve(name), ISO_8859_1);
    }

    private void send(String name, UnaryOperator<String> change) throws IOException {
        String text = read(name);
        String asserted = text.contains("P-Asserted-Identity")
                ? ""
                : "P-Asserted-Identity: " + text.replaceFirst("(?s).*?\nFrom: (<.*?>).*", "$1") + "\r\n";
        callers.send(change.apply(text.replaceFirst(
                        "Via: ", asserted + "Via: SIP/2.0/UDP 127.0.0.3:5070;branch=z9hG4bK1\r\nVia: "))
                .getBytes(ISO_8859_1));
    }

    private SipResponse ask(String name) throws IOException {
        send(name, text -> text);
        return callers.expectResponse();
    }

    private void provision(String id, String identity) {
        users.put(id, "  - {id: '%s', public-identities: ['%s'], allow: [%s]}\n".formatted(id, identity, ALL));
    }

    private void registerIdentity(String identity) {
        expect(200, callers.exchange(thirdPartyRegister("", 600).set("To", "<" + identity + ">")));
    }

    @BeforeEach
    void begin() {
        provision("tel:+15555550101", "sip:+15555550101@ptt.example.org");
        provision("tel:+15555550102", impu("callee"));
        provision("sip:callee@example.org", "sip:caller@example.org");
        provision(id("one"), "sip:5550101@example.org");
        provision(id("two"), impu("001010000000001"));
        boot(CORE + "calls: {max-per-user: 2}");
        List.of("sip:+15555550101@ptt.example.org", impu("callee"), "sip:caller@example.org")
                .forEach(this::registerIdentity);
    }

    @Test
    void registrations() throws IOException {
        expect(200, ask("register-third-party-clearwater.sip"));
        expect(200, ask("register-third-party-contact-expires.sip"));
        assertThat(application.status().registeredUsers()).isEqualTo(5);
        expect(200, ask("deregister-third-party-star.sip"));
        expect(
                200,
                callers.exchange(thirdPartyRegister("001010000000001", 600)
                        .body(
                                "message/sip",
                                read("register-handset-at-scscf.sip").getBytes(ISO_8859_1))));
        assertThat(application.status().registeredUsers()).isEqualTo(4);
        expect(200, ask("options-kamailio-keepalive.sip"));
    }

    @ParameterizedTest
    @CsvSource({
        "manual-floor, first turn: null",
        "no-floor, no floor control",
        "quoted-boundary-sdp-last, first turn: CALLER"
    })
    void privateCalls(String name, String started) throws IOException {
        send("invite-private-" + name + ".sip", text -> text);
        SipRequest delivered = callees.expectRequest("INVITE");
        answer(
                delivered,
                "c=IN IP4 127.0.0.7\n"
                        + (name.startsWith("quoted")
                                ? read("media-sections-floor-control.sdp")
                                : ANSWER.replace("m=app", "a=fmtp:96 octet-align=1\nm=app")));
        assertThat(media.last().started).isEqualTo(started);
    }

    @Test
    void anInviteWithoutABody() throws IOException {
        registerIdentity("sip:5550101@example.org");
        send("invite-isc-no-body-clearwater.sip", text -> text.replace("5550102", "5550101"));
        SipResponse response = callers.expectResponse();
        assertThat(outcome(response)).isEqualTo("403/145");
        assertThat(response.headers().items("Via")).hasSize(6);
    }

    @Test
    void aRefusal() throws IOException {
        register("alice");
        SipRequest delivered = sendAndExpectInvite(invite("alice", "tel:+15555550102"));
        SipMessage sample = MessageParser.parse(
                        read("response-403-warning-145.sip").getBytes(ISO_8859_1))
                .orElseThrow()
                .message();
        callees.reply(delivered, callees.response(403, delivered).copy(sample, "Warning"));
        assertThat(outcome(callers.expectResponse())).isEqualTo("403/145");
    }

    @Test
    void settings() throws IOException {
        String first = expect(200, ask("publish-settings-initial.sip")).required("SIP-ETag");
        send("publish-settings-modify.sip", text -> text.replace("poc-etag-1", first));
        String second = callers.expectResponse(200).required("SIP-ETag");
        send("publish-settings-remove.sip", text -> text.replace("poc-etag-1", second));
        callers.expectResponse(200);
        assertThat(application.status().registeredUsers()).isEqualTo(2);
    }
}
