package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.server.config.Config;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Text;

/** Tests implicit registration sets, and the spellings of a telephone number. */
class ImplicitRegistrationTest extends RegistrarLab {
    private static final String TEL = "tel:+15550142";
    private static final String PHONE = "sip:+15550142@ims.example.org;user=phone";
    private static final String SET = "<sip:bob@ims.example.org>, <sip:bob2@ims.example.org>, <" + TEL + ">";

    ImplicitRegistrationTest() {
        bobIs(impu("bob"), impu("bob2"), TEL);
    }

    private Text registerAs(String identity, long seconds) {
        return bobsRegister(seconds).set("To", "<" + identity + ">");
    }

    private void assertCallsAsBob(String identity) {
        assertThat(Text.bodyOf(callBusyCallee(asserting(identity, invite("bob", "alice")))))
                .contains(id("bob"));
    }

    private String callAs(String identity) {
        return expectRefusal(asserting(identity, invite("bob", "alice")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                SET,
                "<sip:bob2@ims.example.org, tel:+15550142>",
                "\"Bob, B\" <tel:+1-555-0142>;x=1, <>, sip:bob2@ims.example.org",
                "<" + PHONE + ">,<sip:bob2@IMS.example.org;transport=tcp>"
            })
    void everyIdentityOfTheSetIsRegisteredWhereverTheHeaderStands(String header) {
        startWithAlice();
        Text inner = handsetRegister("a", 1, "<sip:b@10.0.0.1>" + MCPTT);
        Text ok = registrarsOk().set("P-Associated-URI", header);
        for (Text register : new Text[] {
            bobsRegister(600).set("P-Associated-URI", header), bobsRegister(600, ok), bobsRegister(600, inner, ok)
        }) {
            assertThat(callAs(TEL)).isEqualTo(UNKNOWN);
            accept(register);
            assertCallsAsBob(TEL);
            assertCallsAsBob(PHONE);
            assertCallsAsBob(impu("bob2"));
            assertThat(callBob().uri()).isEqualTo(impu("bob"));
            accept(bobsRegister(0));
        }
    }

    @Test
    void aHandsetCannotClaimASetInItsOwnRegister() {
        startWithAlice();
        accept(bobsRegister(600, handsetRegister("a", 1, "<sip:b@10.0.0.1>").set("P-Associated-URI", SET)));
        assertThat(callAs(TEL)).isEqualTo(UNKNOWN);
    }

    @Test
    void anotherUsersIdentityInTheSetIsNeitherRegisteredNorDeregistered() {
        startWithAlice();
        String set = SET + ", <" + impu("carol") + ">, <" + impu("alice") + ">";
        accept(bobsRegister(600).set("P-Associated-URI", set));
        assertThat(callAs(impu("carol"))).isEqualTo(UNKNOWN);
        assertThat(expectRefusal(invite("alice", "carol"))).isEqualTo("404");
        assertThat(Text.bodyOf(callBob())).contains(id("alice"));

        accept(thirdPartyRegister("carol", 0).set("P-Associated-URI", set));
        assertCallsAsBob(TEL);
        accept(bobsRegister(0).set("P-Associated-URI", set));
        assertThat(application.status().registeredUsers()).isEqualTo(1);
    }

    @Test
    void anUnlistedIdentityStandsForTheUserOnlyWhileNobodyElseHasIt() {
        startWithAlice();
        accept(bobsRegister(600).set("P-Associated-URI", "<" + impu("desk") + ">, <" + impu("dave") + ">"));
        assertCallsAsBob(impu("desk"));
        assertCallsAsBob(impu("dave"));

        accept(thirdPartyRegister("carol", 600).set("P-Associated-URI", "<" + impu("desk") + ">"));
        assertThat(callAs(impu("desk"))).isEqualTo(UNKNOWN);
        user("dave", ALL, "");
        application.controls().userReload().replace(configure(SERVER, CORE).directory(), clock.now());
        assertThat(callAs(impu("dave"))).isEqualTo(UNKNOWN);
    }

    @Test
    void otherRequestsMayBeAssertedUnderAnyIdentityOfTheSet() {
        startWithAlice();
        accept(bobsRegister(600).set("P-Associated-URI", SET));
        accept(asserting(PHONE, publish("bob", "automatic", "")));
        assertThat(mode(callBob())).endsWith("Auto");
        assertThat(bobsContacts()).hasSize(1);

        accept(asserting(TEL, from("bob", "SUBSCRIBE"))
                .set("Event", "poc-settings")
                .set("Expires", "0"));
        SipRequest notify = callers.expectRequest("NOTIFY");
        callers.reply(notify, 200);
        assertThat(Text.bodyOf(notify)).contains("automatic");
    }

    @Test
    void aMessageMayBeAssertedUnderAnyIdentityOfTheSet() {
        user("bob", ALL + ", request-private-call-call-back", "");
        startWithAlice();
        accept(bobsRegister(600).set("P-Associated-URI", SET));
        String request = "<anyExt><request-type>private-call-call-back-request</request-type></anyExt>";
        callers.send(asserting(PHONE, from("bob", "MESSAGE"))
                .set("Accept-Contact", "*" + MCPTT)
                .multipart(INFO, info(request), LIST, list("alice")));
        SipRequest delivered = callees.expectRequest("MESSAGE");
        callees.reply(delivered, 200);
        callers.expectResponse(200);
        assertThat(Text.bodyOf(delivered)).contains(id("bob"));
    }

    @Test
    void aRefreshOrDeregistrationUnderAnotherIdentityAppliesToTheSet() {
        user("bob", ALL, "max-simultaneous-authorizations: 1");
        bobIs(impu("bob"), impu("bob2"), TEL);
        startWithAlice();
        accept(bobsRegister(10).set("P-Associated-URI", SET));
        publishSetting("bob", "automatic");
        accept(registerAs(impu("bob2"), 600));
        clock.elapseSeconds(20);
        assertCallsAsBob(impu("bob"));
        assertThat(mode(callBob())).endsWith("Auto");

        accept(registerAs(PHONE, 0));
        assertThat(callAs(impu("bob"))).isEqualTo(UNKNOWN);
        assertThat(expectRefusal(invite("alice", "bob"))).isEqualTo("404");
    }

    @Test
    void identitiesThatRegisteredSeparatelyEndWithTheirSet() {
        startWithAlice();
        register("bob");
        register("bob2");
        accept(bobsRegister(0).set("P-Associated-URI", SET));
        assertThat(bobsContacts()).isEmpty();
    }

    @Test
    void twoSetsThatShareANumberStayApart() {
        startWithAlice();
        accept(bobsRegister(600).set("P-Associated-URI", "<" + TEL + ">"));
        accept(registerAs(impu("bob2"), 600).set("P-Associated-URI", "<" + TEL + ">"));
        accept(registerAs(impu("bob2"), 0).set("P-Associated-URI", "<" + TEL + ">"));
        assertThat(callBob().uri()).isEqualTo(impu("bob"));
        assertCallsAsBob(TEL);
    }

    @Test
    void aNewSetReplacesTheOldAndSurvivesARestart() {
        startWithAlice();
        accept(bobsRegister(600).set("P-Associated-URI", SET));
        accept(bobsRegister(600).set("P-Associated-URI", "<" + TEL + ">"));
        application.close();
        restarts++;
        boot(CORE);
        assertCallsAsBob(TEL);
        assertThat(callAs(impu("bob2"))).isEqualTo(UNKNOWN);
    }

    @Test
    void aBarredIdentityRegistersTheUserOfItsSetAndIsNotCalled() {
        startWithAlice();
        accept(registerAs(impu("001010000000042"), 600).set("P-Associated-URI", SET));
        accept(registerAs(impu("001010000000042"), 600));
        assertThat(callBob().uri()).isEqualTo(impu("bob"));
        accept(registerAs(impu("001010000000042"), 0));
        assertThat(bobsContacts()).isEmpty();

        accept(registerAs(impu("nobody"), 600).set("P-Associated-URI", SET + ", <" + impu("carol") + ">"));
        assertThat(application.status().registeredUsers()).isEqualTo(1);
    }

    @Test
    void anyIdentityOfTheSetDesignatesItsDevice() {
        user("bob", ALL, "designated-device: '" + PHONE + "'");
        bobIs(impu("bob"), impu("bob2"), TEL);
        startWithAlice();
        accept(bobsRegister(600).set("P-Associated-URI", "<" + TEL + ">"));
        register("bob2");
        assertThat(callBob().uri()).isEqualTo(impu("bob"));
    }

    @ParameterizedTest
    @CsvSource({
        "tel:+1-555-0142, tel:+15550142, sip:+15550142@ims.example.org;user=phone",
        "tel:+15550142, sip:+1(555)0142@ims.example.org;user=phone, tel:+1.555.0142",
        "sip:+1-555-0142@ims.example.org;user=phone, tel:+15550142, sip:%2B15550142@other.example.org;USER=Phone",
        "sip:+15550142@ims.example.org;user=phone, sip:+15550142@ims.example.org, tel:+15550142",
        "sip:+15550142@ims.example.org, sip:+15550142@ims.example.org;user=phone, tel:+15550142",
        "tel:42;phone-context=rail.example, tel:42;phone-context=rail.example, sip:4-2;phone-context=rail.example@ims.example.org;user=phone"
    })
    void aNumberIsOneIdentityInEverySpelling(String listed, String registered, String asserted) {
        bobIs(listed);
        startWithAlice();
        accept(registerAs(registered, 600));
        assertCallsAsBob(asserted);
        assertThat(callBob().uri()).isEqualTo(registered);
        accept(registerAs(asserted, 0));
        assertThat(bobsContacts()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"sip:+15550142@ims.example.org", "sip:15550142@ims.example.org;user=phone", "tel:+155501420"})
    void whatOnlyLooksLikeTheNumberIsAnotherIdentity(String asserted) {
        startWithAlice();
        accept(registerAs(TEL, 600));
        assertThat(callAs(asserted)).isEqualTo(UNKNOWN);
    }

    @Test
    void twoUsersWhoListOneNumberKeepTheirOwnSpellings() {
        users.compute("carol", (name, line) -> line.replace(impu("carol2"), PHONE));
        assertThat(configure(SERVER, CORE).remarks()).anyMatch(remark -> remark.contains(TEL + " also belongs"));
        startWithAlice();
        accept(registerAs(TEL, 600));
        assertThat(callAs(PHONE)).isEqualTo(UNKNOWN);
    }

    @Test
    void userPhoneDoesNotChangeTheDigestThatMembersCompare() {
        bobIs("sip:+15550142@ims.example.org");
        Config without = configure(SERVER, CORE);
        bobIs(PHONE);
        boot(CORE);
        assertThat(application.controls().directory().digest())
                .isEqualTo(without.directory().digest());
    }
}
