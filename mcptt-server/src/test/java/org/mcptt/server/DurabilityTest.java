package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.mcptt.sip.testing.Text;

/** Tests which responses wait for the store, what happens when a write fails, and what survives a restart. */
class DurabilityTest extends ServiceLab {
    DurabilityTest() {
        user("bob", ALL + ", call-forwarding", "");
    }

    private Text forwardAlways() {
        return message(
                "bob",
                "bob",
                plain("request-type", "forward-private-call-settings-request")
                        + plain("call-forwarding-condition", "immediate")
                        + plain("call-forwarding-target", id("erin")));
    }

    private void assertWaits(FakeTable<?> table, Text change, int status) {
        table.stall();
        callers.send(change);
        assertThat(callers.drain()).isEmpty();
        table.finish(status == 200);
        callers.expectResponse(status);
    }

    private void changeAll(int status) {
        assertWaits(records, thirdPartyRegister("erin", 3600), status);
        assertWaits(records, publish("carol", "automatic", ""), status);
        assertWaits(holders, publishAliases("dave", "", MEDIC), status);
        assertWaits(forwardings, forwardAlways(), status);
    }

    private void restart() {
        application.close();
        clock.elapseSeconds(70);
        restarts++;
        boot(CORE);
    }

    @Test
    void eachChangeIsAnsweredOnlyOnceStoredAndARestartHasThemAll() {
        startServices();
        changeAll(200);
        restart();
        assertThat(mode(callBusyCallee(invite("erin", "carol")))).isEqualTo("Answer-Mode: Auto");
        assertThat(body(expect(300, callers.exchange(inviteWithInfo("alice", PRIVATE + TO_ALIAS, MEDIC)))))
                .contains(id("dave"));
        assertThat(outcome(callers.exchange(invite("alice", "bob")))).isEqualTo("480/175");
    }

    @Test
    void whatCannotBeStoredGets500AndIsUndoneButARegistrationStandsAndCallsGoOn() {
        startServices();
        changeAll(500);
        assertThat(mode(callBusyCallee(invite("erin", "carol")))).isEqualTo("Answer-Mode: Manual");
        assertThat(expectRefusal(inviteWithInfo("alice", PRIVATE + TO_ALIAS, MEDIC)))
                .isEqualTo("403/145");
        assertThat(callBusyCallee(invite("alice", "bob")).uri()).isEqualTo(impu("bob"));
        assertThat(forwardings.values).isEmpty();
        assertThat(holders.values.get(MEDIC)).isEmpty();
    }

    @Test
    void aTakeOverThatCannotBeStoredLeavesTheHolder() {
        startServices();
        activate("dave", MEDIC);
        assertWaits(holders, publishAliases("alice", "<fa:take-over>true</fa:take-over>", MEDIC), 500);
        assertThat(holders.values.get(MEDIC)).containsExactly(id("dave"));
    }

    @Test
    void aRestartDropsWhatHasExpiredOrIsNoLongerProvisioned() {
        startServices();
        expect(200, callers.exchange(thirdPartyRegister("carol", 60)));
        activate("carol", PATROL);
        activate("dave", PATROL);
        users.remove("dave");
        restart();
        assertThat(expectRefusal(invite("alice", "carol"))).isEqualTo("404");
        assertThat(expectRefusal(invite("dave", "alice"))).isEqualTo("404/141");
        assertThat(holders.values.get(PATROL)).isEmpty();
    }
}
