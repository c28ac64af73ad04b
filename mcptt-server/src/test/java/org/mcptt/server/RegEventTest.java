package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** Tests the subscription to the core's reg event (RFC 3680). */
class RegEventTest extends RegistrarLab {
    private static final String ONE = "sip:one@10.0.0.1";
    private static final String TWO = "sip:two@10.0.0.2";

    private SipRequest subscribe;
    private int sequence;

    static String contact(String uri, String state) {
        return """
                <contact id="%s" state="%s" event="registered" expires="600"><uri>%s</uri>
                  <unknown-param name="+g.3gpp.mcptt"/>
                  <unknown-param name="+sip.instance">"&lt;urn:test:%s&gt;"</unknown-param>
                </contact>""".formatted(uri, state, uri, uri.substring(4, 7));
    }

    static String registration(String aor, String state, String... contacts) {
        return "<registration aor=\"%s\" id=\"1\" state=\"%s\">%s</registration>"
                .formatted(aor, state, String.join("", contacts));
    }

    static String bobHas(String... contacts) {
        return registration(impu("bob"), "active", contacts);
    }

    static Text notify(Peer core, SipRequest subscribe, int sequence, int version, String state, String registrations) {
        return core.inDialog("NOTIFY", sequence, subscribe)
                .set("Event", "reg")
                .set("Subscription-State", "active;expires=400")
                .body(
                        "application/reginfo+xml",
                        "<reginfo xmlns=\"urn:ietf:params:xml:ns:reginfo\" version=\"%d\" state=\"%s\">%s</reginfo>"
                                .formatted(version, state, registrations));
    }

    private Text notify(int version, String state, String registrations) {
        return notify(callees, subscribe, ++sequence, version, state, registrations);
    }

    private void report(int version, String state, String registrations) {
        expect(200, callees.exchange(notify(version, state, registrations)));
    }

    private Text offering(long seconds) {
        return bobsRegister(seconds).set("Allow-Events", "presence, reg");
    }

    private SipRequest acceptSubscribe() {
        SipRequest request = callees.expectRequest("SUBSCRIBE");
        callees.reply(request, callees.response(200, request).set("Expires", "400"));
        return request;
    }

    /** Registers two devices with requests that do not name them, so that only the reg event tells them apart. */
    private void startWithTwoDevices() {
        startWithAlice();
        accept(offering(600));
        subscribe = acceptSubscribe();
        report(0, "full", bobHas(contact(ONE, "active")));
        publishSetting("bob", "automatic");
        accept(offering(600));
        report(1, "partial", bobHas(contact(TWO, "active")));
    }

    private void assertOnlyTheFirstRemains() {
        clock.elapseSeconds(10);
        assertThat(bobsContacts()).containsExactly(ONE);
        assertThat(mode(callBob())).endsWith("Auto");
    }

    @Test
    void withoutAnOfferFromTheCoreNothingIsSent() {
        startWithAlice();
        accept(bobsRegister(600, handsetRegister("a", 1, "<" + ONE + ">").set("Allow-Events", "reg")));
        accept(thirdPartyRegister("stranger", 600).set("Allow-Events", "reg"));
        clock.elapseSeconds(10);
        assertThat(callees.drain()).isEmpty();
    }

    @Test
    void theConfigurationCanAskForItWithoutAnOffer() {
        boot(CORE.replace("}", ", reg-event: always}"));
        register("bob");
        assertThat(acceptSubscribe().uri()).isEqualTo(impu("bob"));
    }

    @Test
    void theConfigurationCanDeclineAnOffer() {
        boot(CORE.replace("}", ", reg-event: never}"));
        accept(offering(600));
        assertThat(callees.drain()).isEmpty();
    }

    @Test
    void oneSubscriptionIsMadeAndRefreshedAndEndsWithTheRegistration() {
        startWithTwoDevices();
        assertThat(subscribe.uri()).isEqualTo(impu("bob"));
        assertThat(subscribe.required("Event")).isEqualTo("reg");
        assertThat(subscribe.required("Accept")).isEqualTo("application/reginfo+xml");
        assertThat(subscribe.required("P-Asserted-Identity")).isEqualTo("<" + PSI + ">");
        assertThat(callees.drain()).isEmpty();

        for (int refresh = 0; refresh < 3; refresh++) {
            clock.elapseSeconds(200);
            assertThat(acceptSubscribe().callId()).isEqualTo(subscribe.callId());
        }
        clock.elapseSeconds(4);
        assertThat(acceptSubscribe().required("Expires")).isEqualTo("0");
        assertThat(application.status().dialogs()).isZero();
    }

    @Test
    void aDeregistrationThatNamesNoDeviceWaitsForTheNotify() {
        startWithTwoDevices();
        accept(bobsRegister(0));
        acceptSubscribe();
        report(2, "partial", bobHas(contact(TWO, "terminated")));
        assertOnlyTheFirstRemains();
    }

    @Test
    void theNotifyMayComeFirst() {
        startWithTwoDevices();
        report(2, "full", bobHas(contact(ONE, "active")));
        accept(bobsRegister(0));
        acceptSubscribe();
        assertOnlyTheFirstRemains();

        accept(bobsRegister(0));
        assertThat(bobsContacts()).isEmpty();
        report(3, "full", registration(impu("bob"), "terminated"));
    }

    @Test
    void ifNoNotifyComesEveryDeviceIsRemoved() {
        startWithTwoDevices();
        accept(bobsRegister(0));
        acceptSubscribe();
        clock.elapseSeconds(4);
        assertThat(bobsContacts()).isEmpty();
    }

    @Test
    void theCoreRemovesOneOfTwoNamedDevicesAndThenTheRegistration() {
        startWithAlice();
        Text first = handsetRegister("a", 1, "<" + ONE + ">" + MCPTT + instance("one"));
        accept(bobsRegister(600, first, registrarsOk().set("Allow-Events", "reg")));
        subscribe = acceptSubscribe();
        publishSetting("bob", "automatic");
        accept(bobsRegister(600, handsetRegister("b", 1, "<" + TWO + ">" + MCPTT + instance("two"))));
        report(0, "full", bobHas(contact(ONE, "active"), contact(TWO, "active")));
        assertThat(bobsContacts()).containsExactly(ONE, TWO);

        report(1, "partial", bobHas(contact(TWO, "terminated")));
        assertOnlyTheFirstRemains();

        Text last = notify(2, "full", registration(impu("bob"), "terminated", contact(ONE, "terminated")));
        expect(200, callees.exchange(last.set("Subscription-State", "terminated;reason=noresource")));
        assertThat(expectRefusal(invite("alice", "bob"))).isEqualTo("404");
        accept(offering(600));
        acceptSubscribe();
    }

    @Test
    void anOldDocumentIsDiscardedAndAGapFetchesTheFullState() {
        startWithTwoDevices();
        report(0, "full", registration(impu("bob"), "terminated"));
        assertThat(bobsContacts()).isNotEmpty();
        report(5, "partial", bobHas(contact(ONE, "active")));
        assertThat(acceptSubscribe().callId()).isEqualTo(subscribe.callId());
    }

    @Test
    void aNotifyFromAStrangerAboutAnotherUserOrWithABadBodyChangesNothing() {
        startWithTwoDevices();
        Peer stranger = internet.peer("udp://127.0.0.66:5060").talkingTo(SERVER);
        expect(
                403,
                stranger.exchange(notify(stranger, subscribe, 9, 2, "full", registration(impu("bob"), "terminated"))));
        report(2, "partial", registration(impu("alice"), "terminated"));
        assertThat(expect(400, callees.exchange(notify(3, "full", registration(impu("bob"), "gone"))))
                        .required("Warning"))
                .contains("the state of a registration");
        assertThat(mode(callBob())).endsWith("Auto");
    }

    @Test
    void aReportDoesNotLogOnAClientThatHasLoggedOff() {
        startWithTwoDevices();
        accept(publish("bob", "manual", "").set("Expires", "0"));
        report(2, "full", bobHas(contact(ONE, "active"), contact(TWO, "active")));
        assertThat(bobsContacts()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {403, 489, 0})
    void aCoreThatRefusesOrIgnoresItIsLeftAloneForTenMinutes(int status) {
        startWithAlice();
        accept(offering(3600));
        SipRequest refused = callees.expectRequest("SUBSCRIBE");
        if (status != 0) {
            callees.reply(refused, status);
        }
        clock.elapseSeconds(40);
        callees.drain();

        clock.elapseSeconds(500);
        accept(offering(3600));
        assertThat(callees.drain()).isEmpty();
        assertThat(callBob().uri()).isEqualTo(impu("bob"));

        clock.elapseSeconds(100);
        accept(offering(3600));
        callees.reply(callees.expectRequest("SUBSCRIBE"), 489);
        accept(bobsRegister(0));
        assertThat(bobsContacts()).isEmpty();
    }

    @Test
    void aSubscriptionThatTheCoreDeactivatesIsMadeAgainAfterAPause() {
        startWithTwoDevices();
        Text last = notify(2, "partial", "").set("Subscription-State", "terminated;reason=deactivated");
        expect(200, callees.exchange(last));
        clock.elapseSeconds(29);
        assertThat(callees.drain()).isEmpty();
        clock.elapseSeconds(1);
        assertThat(acceptSubscribe().callId()).isNotEqualTo(subscribe.callId());
    }

    @Test
    void afterARestartItSubscribesAgainAndLearnsWhatItMissed() {
        startWithTwoDevices();
        application.close();
        clock.settle();
        assertThat(acceptSubscribe().required("Expires")).isEqualTo("0");
        restarts++;
        boot(CORE);
        clock.elapseSeconds(2);
        subscribe = acceptSubscribe();
        report(0, "full", bobHas(contact(ONE, "active")));
        assertOnlyTheFirstRemains();
    }
}
