package org.mcptt.sip.message;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import org.mcptt.sip.digest.DigestClient;
import org.mcptt.sip.testing.Refusals;

/** For the fuzzer: a message, and each header that is parsed later, reads the same after it is written. */
public final class MessageOracle {
    private static final InetSocketAddress SOURCE = new InetSocketAddress(InetAddress.getLoopbackAddress(), 5062);
    private static final List<String> ADDRESSES =
            List.of("From", "To", "Contact", "Route", "Record-Route", "P-Asserted-Identity", "Refer-To");
    private static final SipRequest REGISTER = SipRequest.of("REGISTER", "sip:b", Headers.of("CSeq", "1 REGISTER"));

    private MessageOracle() {}

    /** Whether the octets are a message without a fault. */
    public static boolean check(byte[] octets) {
        MessageParser.Parsed parsed = MessageParser.parse(octets).orElse(null);
        if (parsed == null) {
            return false;
        }
        // A faulty request's headers are read too, to answer it.
        headers(parsed.message());
        if (parsed.fault() != null) {
            Refusals.requireSoundAnswer(parsed.fault());
            return false;
        }
        survivesWriting(parsed.message());
        return true;
    }

    private static void survivesWriting(SipMessage message) {
        byte[] written = message.encode();
        MessageParser.Parsed again = MessageParser.parse(written).orElseThrow();
        assertEquals(message.startLine(), again.message().startLine());
        assertEquals(fields(message), fields(again.message()));
        // Long names and CRLF can take it over the limit.
        if (written.length <= SipMessage.MAX_SIZE) {
            assertNull(again.fault());
            assertArrayEquals(message.body(), again.message().body());
        }
    }

    private static String fields(SipMessage message) {
        return message.headers()
                .without("Content-Length")
                .appendTo(new StringBuilder())
                .toString();
    }

    private static void headers(SipMessage message) {
        Refusals.orValue(message::topVia).ifPresent(MessageOracle::via);
        Refusals.orValue(message::cseq).ifPresent(cseq -> assertEquals(cseq, CSeq.parse(cseq.toString())));
        Refusals.orValue(message::expires)
                .flatMap(seconds -> seconds)
                .ifPresent(seconds -> assertTrue(seconds >= 0 && seconds <= 0xFFFF_FFFFL));
        for (String name : ADDRESSES) {
            for (String item : message.headers().items(name)) {
                Refusals.orValue(() -> NameAddress.parse(name, item)).ifPresent(MessageOracle::address);
            }
        }
        if (message instanceof SipRequest request) {
            Uri.tryParse(request.uri()).ifPresent(MessageOracle::uri);
        } else if (message instanceof SipResponse response) {
            response.warnings().forEach(MessageOracle::warning);
            new DigestClient("a", "secret").answer(REGISTER, response).ifPresent(MessageOracle::survivesWriting);
        }
    }

    private static void via(Via via) {
        assertEquals(via, Via.parse(via.toString()));
        Via marked = Via.parse(via.receivedFrom(SOURCE).toString());
        assertEquals(via.branch(), marked.branch());
        if (via.parameters().has("rport")) {
            assertEquals(Optional.of("5062"), marked.parameters().get("rport"));
        }
    }

    private static void address(NameAddress address) {
        assertEquals(address, NameAddress.parse("To", "<" + address.uri() + ">" + address.parameters()));
        uri(address.uri());
    }

    private static void uri(Uri uri) {
        assertEquals(uri, Uri.parse(uri.toString()));
        assertTrue(uri.port() == -1 || (uri.port() > 0 && uri.port() <= 65535), "the port");
        // An identity is passed on in this spelling, and must be the same identity at the next server.
        String identity = uri.addressOfRecord();
        assertEquals(identity, Uri.parse(identity).addressOfRecord());
    }

    private static void warning(Warning warning) {
        assertEquals(
                warning.mcpttCode(),
                Warning.parse(warning.toString()).orElseThrow().mcpttCode());
    }
}
