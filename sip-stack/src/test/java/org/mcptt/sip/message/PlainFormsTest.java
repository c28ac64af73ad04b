package org.mcptt.sip.message;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The short cuts for the usual forms give what JAIN-SIP's parsers give. */
class PlainFormsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "h",
                "IMS.Example-1.org",
                "10.0.0.1:5060",
                "h:65535",
                "h:05060",
                "h:0",
                "h:65536",
                "h:",
                ":1",
                "h:1x",
                "h.",
                "-",
                "h:1:2"
            })
    void aHostAndPort(String text) {
        // Neither an exclamation mark in the user nor lower case in the protocol takes the short cut.
        assertThat(Uri.tryParse("sip:+a.b_c-1@" + text + ";lr")
                        .map(uri -> List.of(uri.user() + "!", uri.host(), uri.port(), uri.parameters())))
                .isEqualTo(Uri.tryParse("sip:+a.b_c-1!@" + text + ";lr")
                        .map(uri -> List.of(uri.user(), uri.host(), uri.port(), uri.parameters())));
        assertThat(via("SIP/2.0/UDP " + text)).isEqualTo(via("SIP/2.0/udp " + text));
    }

    private static String via(String sentBy) {
        try {
            Via via = Via.parse(sentBy + ";branch=1");
            return via.host() + " " + via.port() + " " + via.branch();
        } catch (BadMessageException e) {
            return e.getMessage();
        }
    }
}
