package org.mcptt.sip.message;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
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

    @ParameterizedTest
    @ValueSource(
            strings = {"", "bob", "sip:", "sip:a@", "sip:a b@c", "sip:a@b:99999", "sip:a@b>\r\nX: y", "tel:", "tel:+(-)"
            })
    void whatIsNoUriIsRefused(String text) {
        assertThat(Uri.tryParse(text)).isEmpty();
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
