package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.identity.registry.Binding;
import org.mcptt.server.identity.registry.ExpirySweeper;
import org.mcptt.server.identity.registry.Registration;
import org.mcptt.server.identity.registry.RegistrationRecord;
import org.mcptt.server.identity.registry.Registry;
import org.mcptt.sip.testing.FakeClock;

/** Tests that the registry's expiry sweep is cheap, because it runs on a thread that also relays speech. */
class SweepTest {
    private static final int USERS = 5000;

    private final FakeClock clock = new FakeClock();
    private final FakeTable<RegistrationRecord> table = new FakeTable<>();

    /** Every second user is registered for a minute, and the others for an hour. */
    private Registry registry() {
        for (int i = 0; i < USERS; i++) {
            String id = "sip:user" + i + "@example.org";
            Registration registration = Registration.opaque("call", clock.now().plusSeconds(i % 2 == 0 ? 60 : 3600));
            Binding binding = new Binding(id, id, "client", "", clock.now(), null);
            table.values.put(id, new RegistrationRecord(id, List.of(registration), List.of(binding)));
        }
        return new Registry(table, new UserDirectory(List.of(), List.of()));
    }

    @Test
    void whatHasExpiredGoesInStepsThatLeaveTheThreadFreeInBetween() {
        Registry registry = registry();
        clock.elapseSeconds(60);

        ExpirySweeper.start(registry, clock, () -> true);
        clock.settle();
        assertThat(registry.boundUsers()).isBetween(USERS - 200, USERS - 1);

        clock.elapseSeconds(1);
        assertThat(registry.boundUsers()).isEqualTo(USERS / 2);
        assertThat(table.values).hasSize(USERS / 2).containsKey("sip:user1@example.org");
        assertThat(clock.timers()).isOne();
    }

    @Test
    void sweepingAUserWhoStaysRegisteredAllocatesNothing() {
        Registry registry = registry();
        ExpirySweeper.start(registry, clock, () -> true);
        clock.elapseSeconds(1);

        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        clock.elapseSeconds(31);
        // The smallest object has 16 bytes.
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(USERS * 4);
        assertThat(registry.boundUsers()).isEqualTo(USERS);
    }

    @Test
    void aMemberSweepsOnlyOnceItIsTheLeader() {
        Registry registry = registry();
        AtomicBoolean leads = new AtomicBoolean();
        ExpirySweeper.start(registry, clock, leads::get);
        clock.elapseSeconds(100);
        assertThat(registry.boundUsers()).isEqualTo(USERS);

        leads.set(true);
        clock.elapseSeconds(31);
        assertThat(registry.boundUsers()).isEqualTo(USERS / 2);
    }
}
