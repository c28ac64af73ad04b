package org.mcptt.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** Tests the server as a registrar (RFC 3261 10.3), for handsets that have several contacts or change them. */
class DirectRegistrationTest extends RegistrarLab {
    private static final String OLD = "<sip:bob@127.0.0.8:6000>";
    private static final String NEW = "<sip:bob@127.0.0.9:6002>";

    private final Peer before = internet.peer("udp://127.0.0.8:6000").talkingTo(SERVER);
    private final Peer after = internet.peer("udp://127.0.0.9:6002").talkingTo(SERVER);

    @BeforeEach
    void registerAlice() {
        bobIs(impu("bob"), "tel:+15550142");
        boot("");
        Text register = callers.request("REGISTER", "sip:ims.example.org", impu("alice"));
        expect(200, callers.exchange(signed(callers, register.set("To", "<" + impu("alice") + ">"), "alice")));
    }

    /** Answers the challenge, and keeps the CSeq so that a test can choose it. */
    private static Text signed(Peer peer, Text request, String username) {
        String nonce = expect(401, peer.exchange(request))
                .required("WWW-Authenticate")
                .replaceFirst(".*nonce=\"(\\w+)\".*", "$1");
        String method = request.startLine().split(" ", -1)[0];
        if (method.equals("INVITE")) {
            peer.send(Peer.cancelOrAck("ACK", request));
        }
        String response = md5(md5(username + ":mcptt.example.org:secret") + ":" + nonce + ":00000001:c:auth:"
                + md5(method + ":sip:x"));
        return request.set("Via", request.get("Via") + "2")
                .set("From", request.get("From") + "2")
                .set(
                        "Authorization",
                        "Digest username=\"%s\",realm=\"mcptt.example.org\",nonce=\"%s\",uri=\"sip:x\",qop=auth,nc=00000001,cnonce=\"c\",response=\"%s\""
                                .formatted(username, nonce, response));
    }

    private static String md5(String text) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("MD5").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError(e);
        }
    }

    private static Text request(Peer peer, String callId, int sequence, String... contacts) {
        Text register = peer.request("REGISTER", "sip:ims.example.org", impu("bob"))
                .set("To", "<" + impu("bob") + ">")
                .set("Call-ID", callId)
                .set("CSeq", sequence + " REGISTER")
                .set("Expires", "600")
                .without("Contact");
        Arrays.stream(contacts).forEach(contact -> register.add("Contact", contact));
        return register;
    }

    private static SipResponse send(Peer peer, Text request) {
        return peer.exchange(signed(peer, request, "bob"));
    }

    /** Registers, and returns the contacts that the 200 lists, with their lifetimes. */
    private static List<String> register(Peer peer, String callId, int sequence, String... contacts) {
        return expect(200, send(peer, request(peer, callId, sequence, contacts))).headers().items("Contact").stream()
                .map(contact -> contact.replaceFirst(";\\+sip.instance.*", ""))
                .toList();
    }

    private void publishFrom(Peer peer, String mode, String info) {
        Text publish = publish("bob", mode, info).without("Contact");
        expect(
                200,
                send(peer, publish.set("Via", peer.request("PUBLISH", PSI, "").get("Via"))));
    }

    private SipRequest callBobAt(Peer handset) {
        Text invite = signed(callers, invite("alice", "bob"), "alice");
        callers.send(invite);
        SipRequest delivered = handset.expectRequest("INVITE");
        handset.reply(delivered, 486);
        handset.expectRequest("ACK");
        callers.expectResponse(486);
        callers.send(Peer.cancelOrAck("ACK", invite));
        return delivered;
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void oneRegisterAddsTheNewContactAndRemovesTheOld(boolean newFirst) {
        String added = NEW + MCPTT + instance("one");
        String removed = OLD + MCPTT + instance("one") + GONE;
        register(before, "a", 1, OLD + MCPTT + instance("one"));
        publishFrom(before, "automatic", "");

        assertThat(register(after, "a", 2, newFirst ? added : removed, newFirst ? removed : added))
                .containsExactly(NEW + ";expires=600");
        assertThat(register(after, "a", 3, removed)).containsExactly(NEW + ";expires=600");
        assertThat(mode(callBobAt(after))).endsWith("Auto");
    }

    @Test
    void the200ListsTheContactsOfEveryServiceButOnlyTheMcpttOneIsCalled() {
        String data = OLD + MCDATA + instance("one");
        assertThat(register(after, "a", 1, data + ";expires=900, " + NEW + MCPTT + instance("one") + ";expires=100"))
                .containsExactly(OLD + ";expires=900", NEW + ";expires=100");
        register(before, "b", 1, data);
        publishFrom(before, "automatic", "");
        assertThat(mode(callBobAt(after))).endsWith("Auto");

        clock.elapseSeconds(100);
        assertThat(register(after, "a", 2)).containsExactly(OLD + ";expires=500");
        assertThat(bobsContacts()).isEmpty();
    }

    @Test
    void contactsAreComparedAsUris() {
        register(before, "a", 1, "<sip:bob@Phone.example.org;transport=udp;x=1>");
        assertThat(register(before, "a", 2, "<sip:bob@phone.example.org>" + GONE))
                .hasSize(1);
        assertThat(register(before, "a", 3, "<sip:bob@phone.example.org;transport=udp;x=2>" + GONE))
                .hasSize(1);
        assertThat(register(before, "a", 4, "<sip:%62ob@phone.example.org;ob;TRANSPORT=UDP>" + GONE))
                .isEmpty();
    }

    @Test
    void aRegisterThatIsOutOfOrderOrPartlyBadChangesNothing() {
        register(before, "a", 5, OLD);
        expect(500, send(after, request(after, "a", 5, NEW, OLD + GONE)));
        expect(500, send(after, request(after, "a", 4, "*").set("Expires", "0")));
        expect(400, send(after, request(after, "a", 6, OLD + GONE, NEW + ";expires=soon")));
        assertThat(register(after, "a", 1)).containsExactly(OLD + ";expires=600");
        assertThat(register(after, "b", 1, OLD + GONE)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "urn:uuid:1"})
    void aHandsetWithoutAnInstanceThatRestartsOnANewPortKeepsAnsweringByItself(String clientId) {
        String info = clientId.isEmpty() ? "" : client(clientId);
        register(before, "a", 1, OLD + MCPTT);
        publishFrom(before, "automatic", info);

        register(after, "b", 1, NEW + MCPTT);
        publishFrom(after, "automatic", info);

        assertThat(mode(callBobAt(after))).endsWith("Auto");
    }

    @Test
    void aNumberRegistersInEitherSpelling() {
        String phone = "sip:+15550142@ims.example.org;user=phone";
        Text register = request(before, "a", 1, OLD).set("To", "<" + phone + ">");
        expect(200, before.exchange(signed(before, register, "+15550142")));
        assertThat(callBobAt(before).uri()).isEqualTo(phone);
    }

    @Test
    void behindAnEdgeProxyTheContactIsCalledAlongThePath() {
        String path = "<sip:127.0.0.9:6002;lr>, <sip:token@192.0.2.1;lr;ob>";
        SipResponse registered =
                send(after, request(after, "a", 1, "<sip:bob@10.0.0.1:5060>").set("Path", path));
        assertThat(registered.required("Path")).isEqualTo(path);

        SipRequest invite = callBobAt(after);
        assertThat(invite.uri()).isEqualTo("sip:bob@10.0.0.1:5060");
        assertThat(invite.to().uri().text()).isEqualTo(impu("bob"));
        assertThat(String.join(", ", invite.headers().items("Route"))).isEqualTo(path);
    }
}
