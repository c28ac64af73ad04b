package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.sip.testing.Text;

/** Tests third-party REGISTER requests that are about several contacts. */
class ContactsTest extends RegistrarLab {
    private static final String OLD = "sip:bob@10.0.0.1:5060";
    private static final String NEW = "sip:bob@10.0.0.2:5062";

    private static String mcptt(String uri) {
        return "<" + uri + ">" + MCPTT;
    }

    @ParameterizedTest
    @CsvSource({"true, a, 600", "false, a, 600", "true, b, 600", "false, b, 600", "true, a, 0", "false, b, 0"})
    void aNewContactWithTheOldOnesRemovalKeepsTheBindingInEveryOrder(boolean hasInstance, String callId, int outer) {
        user("bob", ALL, "max-simultaneous-authorizations: 1");
        startWithAlice();
        String device = hasInstance ? instance("one") : "";
        String added = mcptt(NEW) + device;
        String removed = mcptt(OLD) + device + GONE;
        String[][] forms = {{added, removed}, {removed, added}, {added + ", " + removed}, {removed + "," + added}};
        for (String[] contacts : forms) {
            accept(bobsRegister(0));
            accept(bobsRegister(600, handsetRegister("a", 1, mcptt(OLD) + device)));
            publishSetting("bob", "automatic");

            accept(bobsRegister(outer, handsetRegister(callId, 2, contacts)));

            assertThat(bobsContacts()).containsExactly(NEW);
            assertThat(mode(callBob())).endsWith("Auto");
        }
    }

    @ParameterizedTest
    @CsvSource({"true, a, 600", "true, b, 0", "false, a, 600", "false, a, 0"})
    void theOldContactsRemovalMayArriveAfterTheNewOnesRegistration(boolean hasInstance, String callId, int outer) {
        startWithAlice();
        String device = hasInstance ? instance("one") : "";
        accept(bobsRegister(600, handsetRegister("a", 1, mcptt(OLD) + device).body(INFO, info(client("c")))));
        publishSetting("bob", "automatic");

        accept(bobsRegister(600, handsetRegister(callId, 2, mcptt(NEW) + device)));
        accept(bobsRegister(
                outer, handsetRegister("a", 3, mcptt(OLD) + device + GONE).body(INFO, info(client("c")))));

        assertThat(bobsContacts()).containsExactly(NEW);
        assertThat(mode(callBob())).endsWith("Auto");
    }

    @Test
    void anotherDeviceDoesNotInheritTheSettingOfTheOneThatItRemoves() {
        startWithAlice();
        accept(bobsRegister(600, handsetRegister("a", 1, mcptt(OLD) + instance("one"))));
        publishSetting("bob", "automatic");
        accept(bobsRegister(600, handsetRegister("b", 1, mcptt(OLD) + GONE, mcptt(NEW) + instance("two"))));
        assertThat(mode(callBob())).endsWith("Manual");
    }

    @ParameterizedTest
    @ValueSource(strings = {MCDATA, MCVIDEO, ";audio;+g.3gpp.smsip"})
    void theSameDevicesOtherServicesComeAndGoWithoutEffect(String service) {
        startWithAlice();
        String other = "<" + OLD + ">" + service + instance("one");
        accept(bobsRegister(600, handsetRegister("a", 1, other, mcptt(NEW) + instance("one"))));
        publishSetting("bob", "automatic");

        accept(bobsRegister(600, handsetRegister("a", 2, other)));
        accept(bobsRegister(5, handsetRegister("b", 1, other)));
        accept(bobsRegister(0, handsetRegister("b", 2, other + GONE)));
        clock.elapseSeconds(10);

        assertThat(bobsContacts()).containsExactly(NEW);
        assertThat(mode(callBob())).endsWith("Auto");
    }

    @Test
    void oneUriListedForTwoServicesIsForMcpttUntilItsTagsAreDropped() {
        startWithAlice();
        String data = "<" + OLD + ">" + MCDATA;
        accept(bobsRegister(600, handsetRegister("a", 1, data, mcptt(OLD))));
        accept(bobsRegister(600, handsetRegister("a", 2, mcptt(OLD), data + GONE)));
        accept(bobsRegister(600, handsetRegister("a", 3, mcptt(OLD), data)));
        assertThat(bobsContacts()).containsExactly(OLD);

        accept(bobsRegister(600, handsetRegister("a", 4, data)));
        assertThat(bobsContacts()).isEmpty();
    }

    @Test
    void eachContactHasItsOwnLifetimeAndTheBindingPassesToTheOneThatRemains() {
        startWithAlice();
        accept(bobsRegister(600, handsetRegister("a", 1, mcptt(NEW) + ";expires=20", mcptt(OLD) + ";q=0.5")));
        publishSetting("bob", "automatic");
        assertThat(bobsContacts()).containsExactly(NEW);
        clock.elapseSeconds(20);
        assertThat(bobsContacts()).containsExactly(OLD);
        assertThat(mode(callBob())).endsWith("Auto");
    }

    @Test
    void theEmbedded200GivesTheLifetimeWhereverItStands() {
        startWithAlice();
        Text granted = registrarsOk("<" + OLD + ">;expires=900", "<" + NEW + ">;expires=30");
        accept(bobsRegister(900, granted, handsetRegister("a", 1, mcptt(NEW))));
        clock.elapseSeconds(29);
        assertThat(bobsContacts()).containsExactly(NEW);
        clock.elapseSeconds(1);
        assertThat(bobsContacts()).isEmpty();
    }

    @Test
    void a200AloneListsTheDevicesThatRemain() {
        startWithAlice();
        String one = mcptt(OLD) + instance("one") + ";expires=600";
        String two = mcptt(NEW) + instance("two") + ";expires=600";
        accept(bobsRegister(600, registrarsOk(one)));
        accept(bobsRegister(600, registrarsOk(two, one)));
        assertThat(bobsContacts()).containsExactly(OLD, NEW);
        accept(bobsRegister(0, registrarsOk(one)));
        assertThat(bobsContacts()).containsExactly(OLD);
        accept(bobsRegister(0, registrarsOk()));
        assertThat(bobsContacts()).isEmpty();
    }

    @Test
    void aDeregistrationRemovesOnlyTheDeviceThatItNamesAndAStarRemovesAll() {
        startWithAlice();
        accept(bobsRegister(600, handsetRegister("a", 1, mcptt(OLD) + instance("one"))));
        accept(bobsRegister(600, handsetRegister("b", 1, mcptt(OLD) + instance("two"))));
        accept(bobsRegister(600, handsetRegister("c", 1, mcptt(NEW))));
        accept(bobsRegister(
                0, handsetRegister("b", 2, mcptt(OLD) + instance("two")).set("Expires", "0")));
        assertThat(bobsContacts()).containsExactly(OLD, NEW);
        accept(bobsRegister(600, handsetRegister("c", 2, "*").set("Expires", "0")));
        assertThat(bobsContacts()).isEmpty();
    }

    @Test
    void aRegisterThatWasOvertakenMovesAndRemovesNothingButTheCoreMayAlwaysDeregister() {
        startWithAlice();
        accept(bobsRegister(600, handsetRegister("a", 7, mcptt(NEW) + instance("one"))));
        accept(bobsRegister(600, handsetRegister("a", 6, mcptt(OLD) + instance("one"))));
        accept(bobsRegister(0, handsetRegister("a", 5, mcptt(NEW) + GONE)));
        assertThat(bobsContacts()).containsExactly(NEW);
        accept(bobsRegister(0, handsetRegister("a", 1, mcptt(NEW))));
        assertThat(bobsContacts()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSenderThatCountsItsCseqFromOneAgainStaysRegisteredAsLongAsTheCoreSays(boolean embedded) {
        startWithAlice();
        BiConsumer<Integer, Integer> register = (sequence, seconds) -> accept(
                embedded
                        ? bobsRegister(seconds, handsetRegister("a", sequence, mcptt(OLD)))
                        : bobsRegister(seconds).set("Call-ID", "a").set("CSeq", sequence + " REGISTER"));
        register.accept(50, 60);
        clock.elapseSeconds(40);
        register.accept(1, 60);
        register.accept(2, 10);
        clock.elapseSeconds(59);
        assertThat(bobsContacts()).hasSize(1);
        clock.elapseSeconds(1);
        assertThat(bobsContacts()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"Contact", "Via", "nothing"})
    void afterARestartOnANewPortThePublishBindsToTheLiveContact(String evidence) {
        startWithAlice();
        accept(bobsRegister(60, handsetRegister("a", 1, mcptt(OLD))));
        accept(publish("bob", "manual", client("c")));
        accept(bobsRegister(600, handsetRegister("b", 1, mcptt(NEW))));

        Text publish = publish("bob", "automatic", client("c"));
        accept(
                switch (evidence) {
                    case "Contact" -> publish.set("Contact", "<" + NEW + ">");
                    case "Via" -> publish.add("Via", "SIP/2.0/UDP 10.0.0.2:5062;branch=z9hG4bK1");
                    default -> publish;
                });

        assertThat(bobsContacts()).containsExactly(NEW);
        assertThat(mode(callBob())).endsWith("Auto");
        clock.elapseSeconds(61);
        assertThat(mode(callBob())).endsWith("Auto");
    }

    @Test
    void aPublishFromTheOlderOfTwoDevicesStaysWithIt() {
        startWithAlice();
        accept(bobsRegister(600, handsetRegister("a", 1, mcptt(OLD)).body(INFO, info(client("c")))));
        accept(bobsRegister(600, handsetRegister("b", 1, mcptt(NEW))));
        accept(publish("bob", "automatic", client("c")).set("Contact", "<" + OLD + ">"));
        assertThat(bobsContacts()).containsExactly(OLD, NEW);
        assertThat(mode(callBob())).endsWith("Manual");
    }

    @Test
    void tooManyContactsAreRefused() {
        startWithAlice();
        String[] contacts =
                IntStream.range(0, 33).mapToObj(n -> "<sip:" + n + "@h>").toArray(String[]::new);
        assertThat(expect(400, callers.exchange(bobsRegister(600, handsetRegister("a", 1, contacts))))
                        .required("Warning"))
                .contains("more than 32 contacts");
    }
}
