package org.mcptt.sip.message;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SyntaxTest {
    @ParameterizedTest
    @CsvSource({
        "SIP:Alice@Example.ORG;user=phone?x=y, sip:Alice@example.org",
        "sips:%61lice@example.org, sip:alice@example.org",
        "sip:zoë@example.org, sip:zo%C3%AB@example.org",
        "sip:a@[0:0::1]:5060, sip:a@[::1]:5060",
        "tel:+1-555-(0101);x=y, tel:+15550101"
    })
    void oneIdentityHasOneSpelling(String written, String canonical) {
        assertThat(Uri.parse(written).addressOfRecord()).isEqualTo(canonical);
    }

    @Test
    void theUserAndHostOfAUriAreBounded() {
        String user = ";".repeat(1022);
        assertThat(Uri.parse("sip:" + user + "@h;transport=tcp").user()).isEqualTo(user);
        assertThatThrownBy(() -> Uri.parse("sip:a" + user + "@h")).hasMessageContaining("more than 1024 characters");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "bob",
                "sip:",
                "sip:a@",
                "sip:a b@c",
                "sip:a@b:99999",
                "sip:a@b>\r\nX: y",
                "tel:",
                "tel:+(-)",
                "sip:ann:2001:db8::",
                "sip:a@[b]"
            })
    void whatIsNoUriIsRefused(String text) {
        assertThat(Uri.tryParse(text)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"a;rport;x=\"", "a <b;c>;rport", "[a:b:z]", "a 5060", "a (\\ \"b\""})
    void aViaThatCannotBeMarkedAndSentBackIsRefused(String rest) {
        assertThatThrownBy(() -> Via.parse("SIP/2.0/UDP " + rest)).isInstanceOf(BadMessageException.class);
    }

    @ParameterizedTest
    @Timeout(value = 10, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    @CsvSource({
        "SIP / 2.0 / SCTP [0::1] : 5070, ::1, 5070",
        "sip/2.0/ws A_b.invalid: 80, a_b.invalid, 80",
        "SIP/2.0/UDP 2001:db8::1, 2001:db8::1, -1",
        "SIP/2.0/UDP a:1 (a comment), a, 1",
        "SIP/2.0/UDP a (not closed\\, a, -1"
    })
    void aViaMayHaveBlanksAndAComment(String sentBy, String host, int port) {
        assertThat(Via.parse(sentBy + " ;rport")).isEqualTo(new Via(sentBy, host, port, Parameters.of(";rport")));
    }

    @Test
    void foldedCompactAndListedHeadersAreOneList() {
        Headers headers = Headers.parse(
                "m: \"Doe, <J>\" <sip:a@b;x=1,2>,\r\n\t<tel:+1>\r\nnot a header\r\nCONTACT :sip:c@d;expires=1\r\n");
        assertThat(headers.items("Contact").stream()
                        .map(value -> NameAddress.parse("Contact", value).uri().text()))
                .containsExactly("sip:a@b;x=1,2", "tel:+1", "sip:c@d");
    }

    @Test
    void textCannotBreakOutOfAWarning() {
        assertThat(SipResponse.of(400).withWarning("h", "a\"\r\nX: y").required("Warning"))
                .isEqualTo("399 h \"a'??X: y\"");
    }
}
