package org.mcptt.sip.body;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.MessageParser;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Text;

/** Tests the parsing and writing of multipart and mcptt-info bodies, including malformed ones. */
class BodiesTest {
    private static final String INFO =
            "<mcpttinfo><mcptt-Params><session-type>private</session-type></mcptt-Params></mcpttinfo>";

    private static Bodies read(Text text) {
        return Bodies.of(MessageParser.parse(text.octets()).orElseThrow().message());
    }

    private static Text message() {
        return new Text("MESSAGE sip:a@b SIP/2.0");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"abc | abc", "\"abc\" | abc", "\"a+b(c\" | a+b(c", "\"a;b\" ; x=1 | a;b"})
    void anyBoundaryFindsEveryPart(String written, String boundary) {
        Bodies bodies = read(message()
                .body(
                        "Multipart/Mixed; boundary=" + written,
                        "preamble\n--" + boundary + "\ncontent-type: text/plain\n\none\n\n--" + boundary
                                + "x\n\ntwo\n--" + boundary + " \nContent-Type: " + McpttInfo.MEDIA_TYPE
                                + ";charset=utf-8\n\n\n" + INFO + "\n--" + boundary + "--\nepilogue"));
        assertThat(bodies.all("text/plain").get(0).octets())
                .asString(UTF_8)
                .isEqualTo("one\r\n\r\n--" + boundary + "x\r\n\r\ntwo");
        assertThat(bodies.mcpttInfo().get(McpttInfo.Element.SESSION_TYPE)).contains("private");
    }

    @Test
    void everyOctetSurvivesInANestedPart() {
        byte[] octets = new byte[256];
        for (int i = 0; i < octets.length; i++) {
            octets[i] = (byte) i;
        }
        Body nested = Multipart.of(Multipart.of(new Body(Headers.of("Content-Type", "application/mikey"), octets)));
        assertThat(Bodies.of(SipResponse.of(200).withBody(nested))
                        .all("application/mikey")
                        .get(0)
                        .octets())
                .isEqualTo(octets);
    }

    @Test
    void mcpttInfoIsReadInAnyOrderWithAnyPrefixWrappedOrNot() {
        McpttInfo info = read(message().body(McpttInfo.MEDIA_TYPE, """
                <m:mcpttinfo xmlns:m="other"><m:mcptt-Params>
                <m:alert-ind type="Normal"><m:mcpttBoolean>false</m:mcpttBoolean></m:alert-ind>
                <m:emergency-ind> 1 </m:emergency-ind><unknown/>
                <m:mcptt-client-id type="Encrypted"><x>secret</x></m:mcptt-client-id>
                </m:mcptt-Params></m:mcpttinfo>""")).mcpttInfo();
        assertThat(info.isSet(McpttInfo.Element.EMERGENCY_IND)).isTrue();
        assertThat(info.isSet(McpttInfo.Element.ALERT_IND)).isFalse();
        assertThat(info.encrypted()).isTrue();
    }

    @Test
    void mcpttInfoIsWrittenInTheSchemasOrderWithTextEscaped() {
        McpttInfo info = McpttInfo.EMPTY
                .with(McpttInfo.Element.RELEASE_REASON, "x")
                .with(McpttInfo.Element.CALLING_USER_ID, "sip:a&b@c")
                .with(McpttInfo.Element.SESSION_TYPE, "private");
        assertThat(info.toBody().octets())
                .asString(UTF_8)
                .isEqualTo("<?xml version=\"1.0\" encoding=\"UTF-8\"?>"
                        + "<mcpttinfo xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\"><mcptt-Params><session-type>private</session-type>"
                        + "<mcptt-calling-user-id type=\"Normal\"><mcpttURI>sip:a&amp;b@c</mcpttURI></mcptt-calling-user-id>"
                        + "<anyExt><release-reason>x</release-reason></anyExt></mcptt-Params></mcpttinfo>");
    }

    static Stream<Arguments> faults() {
        String[] parts = new String[66];
        Arrays.fill(parts, "text/plain");
        return Stream.of(
                arguments(message().body(McpttInfo.MEDIA_TYPE, "<mcpttinfo>"), "not well-formed"),
                arguments(message().body(McpttInfo.MEDIA_TYPE, "<other/>"), "root"),
                arguments(
                        message().body(McpttInfo.MEDIA_TYPE, "<!DOCTYPE a [<!ENTITY e 'x'>]><mcpttinfo/>"), "DOCTYPE"),
                arguments(message().body(McpttInfo.MEDIA_TYPE, "<a>".repeat(65) + "</a>".repeat(65)), "deeper than 64"),
                arguments(message().body("multipart/mixed", "x"), "no boundary"),
                arguments(message().body("multipart/mixed;boundary=q", "x"), "does not contain its boundary"),
                arguments(message().multipart(parts), "more than 32 parts"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("faults")
    void aFaultIsNamed(Text text, String cause) {
        assertThatThrownBy(() -> read(text).mcpttInfo())
                .isInstanceOf(BadMessageException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void noMutationOfAMessageThrowsAnythingButABadMessage() {
        byte[] original = message()
                .set("Via", "SIP/2.0/UDP [::1]:5060;branch=1")
                .set("From", "\"A\" <sip:a@b>;tag=1")
                .multipart(
                        "application/sdp",
                        "v=0\no=- 1 1 IN IP4 h\nc=IN IP4 127.0.0.1\nm=audio 1 RTP/AVP 96\na=rtpmap:96 X/1\na=rtcp:3\nm=application 2 udp MCPTT\na=fmtp:MCPTT mc_priority=1",
                        McpttInfo.MEDIA_TYPE,
                        INFO)
                .octets();
        Random random = new Random(1);
        int read = 0;
        for (int i = 0; i < 20_000; i++) {
            byte[] mutated = original.clone();
            for (int n = random.nextInt(4); n >= 0; n--) {
                mutated[random.nextInt(mutated.length)] =
                        random.nextBoolean() ? (byte) random.nextInt() : original[random.nextInt(original.length)];
            }
            try {
                for (MessageParser.Parsed parsed :
                        MessageParser.parse(mutated).stream().toList()) {
                    parsed.message().topVia();
                    parsed.message().from().uri().addressOfRecord();
                    Bodies bodies = Bodies.of(parsed.message());
                    bodies.mcpttInfo();
                    bodies.sdp()
                            .ifPresent(sdp -> sdp.media()
                                    .forEach(media -> assertThat(List.of(
                                                    media.codecs(),
                                                    media.floorParameters(),
                                                    sdp.rtcpDestination(media),
                                                    sdp.toBody()))
                                            .hasSize(4)));
                    read++;
                }
            } catch (BadMessageException expected) {
                assertThat(expected.status()).isBetween(400, 499);
            }
        }
        assertThat(read).isGreaterThan(1000);
    }
}
