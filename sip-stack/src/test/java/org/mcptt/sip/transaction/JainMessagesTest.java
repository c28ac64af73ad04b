package org.mcptt.sip.transaction;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import gov.nist.javax.sip.address.AddressFactoryImpl;
import gov.nist.javax.sip.header.HeaderFactoryImpl;
import gov.nist.javax.sip.message.MessageFactoryImpl;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import java.util.ArrayList;
import java.util.List;
import javax.sip.address.SipURI;
import javax.sip.header.CSeqHeader;
import javax.sip.header.ContactHeader;
import javax.sip.header.ContentTypeHeader;
import javax.sip.header.ExtensionHeader;
import javax.sip.header.FromHeader;
import javax.sip.header.ViaHeader;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.sip.message.MessageParser;
import org.mcptt.sip.message.SipMessage;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.FakeClock;
import org.mcptt.sip.testing.FakeInternet;
import org.mcptt.sip.testing.Text;
import org.mcptt.sip.transport.ListeningPoint;

@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class JainMessagesTest {
    private final Text invite = new Text("INVITE sip:bob@example.org SIP/2.0")
            .add("Via", "SIP/2.0/UDP a.example.org;branch=z9hG4bK1, SIP/2.0/TCP b.example.org;branch=z9hG4bK2")
            .add("Via", "SIP/2.0/TLS c.example.org;branch=z9hG4bK3")
            .add("Max-Forwards", "70")
            .add("From", "Alice <sip:alice@example.org>;tag=a/b")
            .add("To", "<sip:bob@example.org>")
            .add("Call-ID", "1@a")
            .add("CSeq", "7 INVITE")
            .add("Contact", "<sip:alice@127.0.0.2:5062>;+g.3gpp.mcptt")
            .add("Answer-Mode", "Auto")
            .body("application/octet-stream", new byte[] {0, (byte) 0xFF, '\n'});

    private static SipMessage parse(byte[] octets) {
        return MessageParser.parse(octets).orElseThrow().message();
    }

    private Request converted() {
        return JainMessages.toJain((SipRequest) parse(invite.octets()));
    }

    @Test
    void aJainSipProgramFindsTypedHeaders() throws Exception {
        Request request = converted();
        assertThat(((SipURI) request.getRequestURI()).getUser()).isEqualTo("bob");
        FromHeader from = (FromHeader) request.getHeader("From");
        assertThat(from.getAddress().getDisplayName()).isEqualTo("Alice");
        assertThat(((SipURI) from.getAddress().getURI()).getUser()).isEqualTo("alice");
        assertThat(from.getTag()).isEqualTo("a/b");
        assertThat(((CSeqHeader) request.getHeader("CSeq")).getSeqNumber()).isEqualTo(7);
        assertThat(((SipURI) ((ContactHeader) request.getHeader("Contact"))
                                .getAddress()
                                .getURI())
                        .getPort())
                .isEqualTo(5062);
        assertThat(((ExtensionHeader) request.getHeader("Answer-Mode")).getValue())
                .isEqualTo("Auto");
        assertThat(((ContentTypeHeader) request.getHeader("Content-Type")).getContentSubType())
                .isEqualTo("octet-stream");
        assertThat(((SIPRequest) request).getViaHeaders())
                .extracting(ViaHeader::getHost)
                .containsExactly("a.example.org", "b.example.org", "c.example.org");
        assertThat(request.getRawContent()).containsExactly(0, 0xFF, '\n');
        assertThat(((SIPRequest) request).createCancelRequest().getTopmostVia().getBranch())
                .isEqualTo("z9hG4bK1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Expires      | 4294967295
            Date         | yesterday
            Content-Type | text/plain;charset=UTF-16
            Via          | SIP/2.0/UDP d (a comment\\
            Max-Forwards | 69
            To           | <sip:second@example.org>
            """)
    void aHeaderThatJainSipCannotHoldIsStillSentAndConvertedBack(String name, String value) {
        if (name.equals("Content-Type")) {
            invite.without(name);
        }
        invite.add(name, value);
        Request request = converted();
        assertThat(JainMessages.fromJain(request).headers().lines(name)).endsWith(value);
        assertThat(parse(LinkChannel.encode((SIPMessage) request)).headers().lines(name))
                .endsWith(value);
    }

    @Test
    void linesOfOneNameKeepTheirOrderIfOneStaysText() {
        List<String> routes = List.of("<sip:a;lr>", "<sip:b;lr>;x=a/b", "<sip:c;lr>");
        routes.forEach(route -> invite.add("Record-Route", route));
        assertThat(JainMessages.fromJain(converted()).headers().items("Record-Route"))
                .isEqualTo(routes);
    }

    @Test
    void aJainSipProgramSendsAndAnswersThroughAnEndpoint() throws Exception {
        FakeClock clock = new FakeClock();
        FakeInternet internet = new FakeInternet(clock);
        SipStack client = new SipStack(internet.host("udp://127.0.0.1:5060"), List.of(clock), "client");
        client.start(any -> transaction -> {});
        new SipStack(internet.host("udp://127.0.0.2:5060"), List.of(clock), "server").start(any -> transaction -> {
            String text = new String(JainMessages.toJain(transaction.request()).getRawContent(), UTF_8);
            transaction.respond(SipResponse.of(202).with("Subject", text));
        });
        HeaderFactoryImpl headers = new HeaderFactoryImpl();
        AddressFactoryImpl addresses = new AddressFactoryImpl();
        Request message = new MessageFactoryImpl()
                .createRequest(
                        addresses.createURI("sip:bob@example.org"),
                        "MESSAGE",
                        headers.createCallIdHeader("1"),
                        headers.createCSeqHeader(1L, "MESSAGE"),
                        headers.createFromHeader(addresses.createAddress("sip:alice@example.org"), "a"),
                        headers.createToHeader(addresses.createAddress("sip:bob@example.org"), null),
                        List.of(),
                        headers.createMaxForwardsHeader(70),
                        headers.createContentTypeHeader("text", "plain"),
                        "Grüße");

        List<Response> responses = new ArrayList<>();
        client.endpoints()
                .get(0)
                .send(
                        JainMessages.fromJain(message),
                        ListeningPoint.hop("udp://127.0.0.2:5060"),
                        response -> responses.add(JainMessages.toJain(response)));
        clock.settle();

        assertThat(responses).singleElement().satisfies(response -> {
            assertThat(response.getStatusCode()).isEqualTo(202);
            assertThat(response.getHeader("Subject")).hasToString("Subject: Grüße\r\n");
            assertThat(JainMessages.fromJain(response).cseq().method()).isEqualTo("MESSAGE");
        });
    }

    @Test
    void aLineThatJainSipsOwnParserSetAsideIsConverted() throws Exception {
        Response response = new MessageFactoryImpl().createResponse("SIP/2.0 200 Fine\r\n\r\n");
        ((SIPMessage) response).addHeader("Date: yesterday");
        SipResponse converted = JainMessages.fromJain(response);
        assertThat(converted.startLine()).isEqualTo("SIP/2.0 200 Fine");
        assertThat(converted.required("Date")).isEqualTo("yesterday");
    }

    /** This runs last, because it uses up the process's allowance of names. */
    @Test
    @Order(Integer.MAX_VALUE)
    void onlySoManyHeaderNamesAreShownToJainSipAndNoneIsLost() {
        for (int i = 0; i <= JainMessages.MAX_EXTENSION_NAMES; i++) {
            invite.add("X-" + i, "1");
        }
        invite.add("Subject", "standard");
        Request request = converted();
        String last = "X-" + JainMessages.MAX_EXTENSION_NAMES;
        assertThat(request.getHeader("X-0")).isNotNull();
        assertThat(request.getHeader(last)).isNull();
        assertThat(request.getHeader("Subject")).isNotNull();
        assertThat(JainMessages.fromJain(request).header(last)).contains("1");
    }
}
