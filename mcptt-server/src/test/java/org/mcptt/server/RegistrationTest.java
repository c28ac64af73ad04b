package org.mcptt.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.mcptt.floor.server.Party;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;
import org.mcptt.sip.transport.Addresses;

class RegistrationTest extends Lab {
    private static final String TAGGED = ";+g.3gpp.mcptt";

    private static String client(String id) {
        return string("mcptt-client-id", id);
    }

    @Test
    void aLapsedRegistrationExpiresOnOurOwnClock() {
        start();
        expect(200, callers.exchange(thirdPartyRegister("bob", 5)));
        clock.elapseSeconds(4.9);
        callBusyCallee(invite("alice", "bob"));
        clock.elapseSeconds(0.1);
        assertThat(expectRefusal(invite("alice", "bob"))).isEqualTo("404");
        assertThat(expectRefusal(invite("bob", "alice"))).isEqualTo("404/141");
        clock.elapseSeconds(30);
        assertThat(application.status().registeredUsers()).isEqualTo(2);
    }

    @Test
    void aRefreshKeepsTheSettingAndDeregistrationEndsIt() {
        start();
        publishSetting("bob", "automatic");
        register("bob");
        assertThat(mode(callBusyCallee(invite("alice", "bob")))).endsWith("Auto");
        expect(
                200,
                callers.exchange(
                        thirdPartyRegister("bob", 0).set("Contact", "*").without("Max-Forwards")));
        assertThat(expectRefusal(invite("alice", "bob"))).isEqualTo("404");
        register("bob");
        assertThat(mode(callBusyCallee(invite("alice", "bob")))).endsWith("Manual");
    }

    @Test
    void theLifetimeMayBeInTheContactAlone() {
        boot(CORE);
        SipResponse response = callers.exchange(
                thirdPartyRegister("bob", 1).without("Expires").set("Contact", "<sip:scscf>;expires=1700"));
        assertThat(response.required("Expires")).isEqualTo("1700");
    }

    @Test
    void brokenHeadersThatWeDoNotNeedCostNothing() {
        boot(CORE);
        expect(
                200,
                callers.exchange(thirdPartyRegister("bob", 60)
                        .set("P-Associated-URI", "<sip:a@example.org, tel:123>")
                        .set("Path", "<")
                        .set("Date", "?")
                        .set("Authorization", "Digest ,,=")
                        .set("Event", "registration")
                        .body("application/3gpp-ims+xml", "<ims-3gpp>")));
        assertThat(application.status().registeredUsers()).isEqualTo(1);
    }

    @Test
    void anUnlistedIdentityGets200AndBindsNothing() {
        boot(CORE);
        register("stranger");
        assertThat(expectRefusal(invite("stranger", "bob"))).isEqualTo("404/141");
    }

    @Test
    void registeringAgainWithoutTheTagsLogsOff() {
        start();
        registerDevice("bob", 600, "<sip:b@10.0.0.1>" + TAGGED, "");
        registerDevice("bob", 600, "<sip:b@10.0.0.1>", "");
        assertThat(expectRefusal(invite("alice", "bob"))).isEqualTo("404");
    }

    @Test
    void aVolteHandsetOfTheSameUserDrawsNoCallsAndItsLeavingDisturbsNothing() {
        start();
        publishSetting("bob", "automatic");
        String volte = "<sip:10.0.0.2>;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mmtel\"";
        for (String identity : List.of("bob2", "bob")) {
            for (int seconds : List.of(600, 0)) {
                expect(200, registerDevice(identity, seconds, volte, ""));
                SipRequest invite = callBusyCallee(invite("alice", "bob"));
                assertThat(invite.uri() + " " + mode(invite)).isEqualTo(impu("bob") + " Answer-Mode: Auto");
            }
        }
    }

    @Nested
    class WithSeveralDevices {
        @Test
        void theOneRegisteredLastIsCalledWithItsOwnSettingAndARefreshDoesNotCount() {
            start();
            registerDevice("bob", 600, "<sip:one@10.0.0.1>" + TAGGED, "");
            registerDevice("bob2", 600, "<sip:two@10.0.0.2>" + TAGGED, "");
            publishSetting("bob", "automatic");
            registerDevice("bob", 600, "<sip:one@10.0.0.1>" + TAGGED, "");
            SipRequest invite = callBusyCallee(invite("alice", "bob"));
            assertThat(invite.uri() + " " + mode(invite)).isEqualTo(impu("bob2") + " Answer-Mode: Manual");
            registerDevice("bob2", 0, "<sip:two@10.0.0.2>", "");
            invite = callBusyCallee(invite("alice", "bob"));
            assertThat(invite.uri() + " " + mode(invite)).isEqualTo(impu("bob") + " Answer-Mode: Auto");
        }

        @Test
        void theDesignatedOneAloneIsCalledAndIfItIsAwayTheUserIsNotReachable() {
            user("bob", ALL, "designated-device: '" + impu("bob2") + "'");
            start();
            assertThat(expectRefusal(invite("alice", "bob"))).isEqualTo("404");
            register("bob2");
            register("bob");
            assertThat(callBusyCallee(invite("alice", "bob")).uri()).isEqualTo(impu("bob2"));
        }

        @Test
        void aClientIdDesignatesOneOfTwoDevicesThatShareAnIdentity() {
            user("bob", ALL, "designated-device: 'urn:uuid:1'");
            start();
            registerDevice("bob", 600, "<sip:one@10.0.0.1>;+sip.instance=\"<urn:one>\"" + TAGGED, client("urn:uuid:1"));
            registerDevice("bob", 600, "<sip:two@10.0.0.2>;+sip.instance=\"<urn:two>\"" + TAGGED, client("urn:uuid:2"));
            expect(200, callers.exchange(publish("bob", "automatic", client("urn:uuid:1"))));
            expect(200, callers.exchange(publish("bob", "manual", client("urn:uuid:2"))));
            SipRequest invite = callBusyCallee(invite("alice", "bob"));
            assertThat(mode(invite)).endsWith("Auto");
            assertThat(invite.headers().lines("Accept-Contact"))
                    .contains("*;+sip.instance=\"<urn:one>\";require;explicit");
        }

        @Test
        void aSecondClientIdAddsABindingUpToTheLimit() {
            user("bob", ALL, "max-simultaneous-authorizations: 2");
            start();
            assertThat(expect(200, callers.exchange(publish("bob", "manual", client("1"))))
                            .body())
                    .isEmpty();
            assertThat(Text.bodyOf(expect(200, callers.exchange(publish("bob", "manual", client("2"))))))
                    .contains("<anyExt><multiple-devices-ind");
            assertThat(expectRefusal(publish("bob", "manual", client("3")))).isEqualTo("486/164");
            assertThat(expectRefusal(thirdPartyRegister("bob2", 600))).isEqualTo("486/164");
            expect(200, callers.exchange(publish("bob", "automatic", client("1"))));
            expect(200, callers.exchange(publish("bob", "manual", client("2")).set("Expires", "0")));
            expect(200, callers.exchange(publish("bob", "manual", client("3"))));
        }
    }

    @Nested
    class AsItsOwnRegistrar {
        final Peer bob = internet.peer("udp://127.0.0.8:6000").talkingTo(SERVER);

        /** Answers the challenge with digest code of the test's own. */
        Text signed(Peer peer, Text request, String username, String password) {
            String nonce = expect(401, peer.exchange(request))
                    .required("WWW-Authenticate")
                    .replaceFirst(".*nonce=\"(\\w+)\".*", "$1");
            String method = request.startLine().split(" ", -1)[0];
            String response = md5(md5(username + ":mcptt.example.org:" + password) + ":" + nonce + ":00000001:c:auth:"
                    + md5(method + ":sip:x"));
            return request.set("Via", request.get("Via") + "2")
                    .set("CSeq", "2 " + method)
                    .set(
                            "Authorization",
                            "Digest username=\"%s\",realm=\"mcptt.example.org\",nonce=\"%s\",uri=\"sip:x\",qop=auth,nc=00000001,cnonce=\"c\",response=\"%s\""
                                    .formatted(username, nonce, response));
        }

        String md5(String text) {
            try {
                return HexFormat.of().formatHex(MessageDigest.getInstance("MD5").digest(text.getBytes(UTF_8)));
            } catch (NoSuchAlgorithmException e) {
                throw new AssertionError(e);
            }
        }

        Text register(Peer peer, String name) {
            return peer.request("REGISTER", "sip:ims.example.org", impu(name))
                    .set("To", "<" + impu(name) + ">")
                    .set("Expires", "600");
        }

        @BeforeEach
        void registerAlice() {
            boot("");
            expect(200, callers.exchange(signed(callers, register(callers, "alice"), "alice", "secret")));
        }

        @Test
        void aHandsetBehindANatIsCalledWhereItRegisteredFrom() {
            SipResponse registered = bob.exchange(signed(
                    bob,
                    register(bob, "bob")
                            .set("Via", "SIP/2.0/UDP 10.0.0.1:5060;rport;branch=z9hG4bK1")
                            .set("Contact", "<sip:bob@10.0.0.1:5060>"),
                    "bob@ims.example.org",
                    "secret"));
            assertThat(registered.required("Contact")).isEqualTo("<sip:bob@10.0.0.1:5060>;expires=600");
            callers.send(signed(callers, invite("alice", "bob"), "alice", "secret"));
            SipRequest invite = bob.expectRequest("INVITE");
            assertThat(invite.uri()).isEqualTo(impu("bob"));
            bob.reply(
                    invite,
                    bob.response(200, invite)
                            .set("Contact", "<sip:bob@10.0.0.1:5060>")
                            .body("application/sdp", ANSWER));
            bob.expectRequest("ACK");
            assertThat(media.last().peers.get(Party.CALLEE).signalledFrom()).isEqualTo(Addresses.parse("127.0.0.8"));
            expect(401, callees.exchange(callees.inDialog("BYE", 5, invite)));
        }

        @Test
        void anAssertedIdentityEarnsNothingAndOneUsersPasswordIsNotAnothers() {
            assertThat(expectRefusal(invite("alice", "bob"))).isEqualTo("401");
            assertThat(expectRefusal(publish("alice", "automatic", ""))).isEqualTo("401");
            expect(403, bob.exchange(signed(bob, register(bob, "bob"), "alice", "secret")));
            expect(403, bob.exchange(signed(bob, register(bob, "bob"), "bob", "wrong")));
            expect(403, bob.exchange(signed(bob, register(bob, "stranger"), "stranger", "")));
            assertThat(application.status().registeredUsers()).isEqualTo(1);
        }

        @Test
        void aReplayedRegisterIsChallenged() {
            Text register = signed(bob, register(bob, "bob"), "bob", "secret");
            expect(200, bob.exchange(register));
            expect(
                    401,
                    bob.exchange(register.set("Via", register.get("Via") + "3").set("Contact", "<sip:127.0.0.9>")));
        }

        @Test
        void aQueryListsTheContactsAndAStarRemovesThem() {
            assertThat(callers.exchange(
                                    signed(callers, register(callers, "alice").without("Contact"), "alice", "secret"))
                            .headers()
                            .items("Contact"))
                    .hasSize(1);
            expect(
                    400,
                    callers.exchange(
                            signed(callers, register(callers, "alice").set("Contact", "*"), "alice", "secret")));
            assertThat(callers.exchange(signed(
                                    callers,
                                    register(callers, "alice")
                                            .set("Contact", "*")
                                            .set("Expires", "0"),
                                    "alice",
                                    "secret"))
                            .header("Contact"))
                    .isEmpty();
            assertThat(application.status().registeredUsers()).isZero();
        }
    }
}
