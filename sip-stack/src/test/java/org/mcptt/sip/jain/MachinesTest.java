package org.mcptt.sip.jain;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.mcptt.sip.testing.FakeClock;

/** The deprecated machines keep the timers of RFC 3261 17. These tests also pass against version 0.1.0. */
@SuppressWarnings("deprecation")
class MachinesTest implements Machines.Owner {
    private final FakeClock clock = new FakeClock();
    private final Machines machines = new Machines(clock);
    private final List<Long> transmittedAtMs = new ArrayList<>();
    private final List<String> events = new ArrayList<>();
    private boolean terminated;

    @Override
    public void transmit() {
        transmittedAtMs.add(clock.nanoTime() / 1_000_000);
    }

    @Override
    public void acknowledge() {
        events.add("ACK");
    }

    @Override
    public void timedOut() {
        events.add("timeout at " + clock.nanoTime() / 1_000_000);
    }

    @Override
    public void terminated() {
        terminated = true;
    }

    @AfterEach
    void theMachineEnds() {
        clock.elapseSeconds(40);
        assertThat(terminated).isTrue();
        assertThat(clock.timers()).isZero();
    }

    @Test
    void anInviteIsRetransmittedUntilTimerB() {
        machines.client(true, false, this);
        clock.elapseSeconds(40);
        assertThat(transmittedAtMs).containsExactly(0L, 500L, 1500L, 3500L, 7500L, 15500L, 31500L);
        assertThat(events).containsExactly("timeout at 32000");
    }

    @Test
    void aProvisionalResponseSlowsTimerEButLeavesTimerF() {
        ClientMachine machine = machines.client(false, false, this);
        clock.elapseSeconds(2);
        machine.responded(100);
        clock.elapseSeconds(40);
        assertThat(transmittedAtMs).startsWith(0L, 500L, 1500L, 6000L, 10000L).endsWith(30000L);
        assertThat(events).containsExactly("timeout at 32000");
    }

    @Test
    void eachCopyOfAFailureIsAcknowledged() {
        ClientMachine machine = machines.client(true, false, this);
        machine.responded(486);
        clock.elapseSeconds(30);
        machine.responded(486);
        assertThat(transmittedAtMs).containsExactly(0L);
        assertThat(events).containsExactly("ACK", "ACK");
        assertThat(terminated).isFalse();
    }

    @Test
    void aRingingInviteWaitsUntilItIsAbandoned() {
        ClientMachine machine = machines.client(true, true, this);
        machine.responded(180);
        clock.elapseSeconds(100);
        assertThat(terminated).isFalse();
        machine.abandon();
        assertThat(events).isEmpty();
    }

    @Test
    void aFailureIsRetransmittedUntilItsAck() {
        ServerMachine machine = machines.server(false, this);
        machine.respond(486);
        clock.elapseSeconds(12);
        machine.requestRepeated();
        machine.acknowledged();
        machine.requestRepeated();
        clock.elapseSeconds(40);
        assertThat(transmittedAtMs).containsExactly(0L, 500L, 1500L, 3500L, 7500L, 11500L, 12000L);
        assertThat(events).isEmpty();
    }

    @Test
    void aFailureOverTcpIsSentOnceAndTimesOutWithoutItsAck() {
        machines.server(true, this).respond(486);
        clock.elapseSeconds(40);
        assertThat(transmittedAtMs).containsExactly(0L);
        assertThat(events).containsExactly("timeout at 32000");
    }

    @Test
    void anAcceptedInviteEnds() {
        ServerMachine machine = machines.server(false, this);
        machine.respond(180);
        machine.requestRepeated();
        machine.respond(200);
        clock.elapseSeconds(1);
        assertThat(transmittedAtMs).containsExactly(0L, 0L, 0L);
        assertThat(terminated).isTrue();
    }
}
