package org.mcptt.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.security.MessageDigest;
import java.util.HexFormat;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** Tests that, without a core, P-Charging-Vector is neither taken from a handset nor sent to one. */
class ChargingTrustTest extends ServiceLab {
    private static final String VECTOR = "P-Charging-Vector";

    private static String md5(String text) throws Exception {
        return HexFormat.of().formatHex(MessageDigest.getInstance("MD5").digest(text.getBytes(UTF_8)));
    }

    /** Sends alice's request, and returns it with the answer to the challenge. */
    private static Text signed(Peer handset, Text request) throws Exception {
        String nonce = expect(401, handset.exchange(request))
                .required("WWW-Authenticate")
                .replaceFirst(".*nonce=\"(\\w+)\".*", "$1");
        String method = request.startLine().split(" ", -1)[0];
        String response = md5(
                md5("alice:mcptt.example.org:secret") + ":" + nonce + ":00000001:c:auth:" + md5(method + ":" + PSI));
        return request.set("Via", request.get("Via") + "2")
                .set("CSeq", "2 " + method)
                .set(
                        "Authorization",
                        ("Digest username=\"alice\",realm=\"mcptt.example.org\",nonce=\"%s\",uri=\"%s\",qop=auth,"
                                        + "nc=00000001,cnonce=\"c\",response=\"%s\"")
                                .formatted(nonce, PSI, response));
    }

    @BeforeEach
    void registerAlice() throws Exception {
        boot("partners: [{domain: mcptt.example.net, identity: '" + PARTNER_PSI
                + "', route: 'sip:127.0.0.5:5060;lr', trusted: [127.0.0.5]}]");
        expect(200, callers.exchange(signed(callers, from("alice", "REGISTER").set("To", "<" + impu("alice") + ">"))));
    }

    @Test
    void aHandsetsIcidIsIgnored() throws Exception {
        callers.send(signed(callers, invite("alice", ZED).set(VECTOR, "icid-value=forged")));
        SipRequest invite = partner.expectRequest("INVITE");
        assertThat(invite.header(VECTOR)).isEmpty();
        partner.reply(invite, 486);
        assertThat(lastLog()).contains("486").doesNotContain("forged");
    }

    @Test
    void aPartnersIcidIsRecordedButKeptFromTheHandset() {
        partner.send(partnerInvite(ZED, "alice", PRIVATE).set(VECTOR, "icid-value=theirs"));
        SipRequest invite = callers.expectRequest("INVITE");
        assertThat(invite.header(VECTOR)).isEmpty();
        callers.reply(invite, 486);
        assertThat(lastLog()).endsWith(" icid=theirs");
    }
}
