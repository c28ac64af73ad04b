package org.mcptt.floor.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.floor.server.FloorCall.ALICE;
import static org.mcptt.floor.server.Party.CALLEE;
import static org.mcptt.floor.server.Party.CALLER;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mcptt.floor.packet.FloorMessage;
import org.mcptt.floor.packet.FloorMessage.FloorAck;
import org.mcptt.floor.packet.FloorMessage.FloorGranted;
import org.mcptt.floor.packet.FloorMessage.FloorIdle;
import org.mcptt.floor.packet.FloorMessage.FloorQueuePositionRequest;
import org.mcptt.floor.packet.FloorMessage.FloorTaken;
import org.mcptt.floor.timer.Deadlines;

/** Checks the floor control server's invariants under random events, and that speech allocates nothing. */
class FloorPropertiesTest {
    @Test
    void whateverThePartiesDoAtMostOneIsHeardAndItWasGranted() {
        Random random = new Random(24380);
        int turns = 0;
        for (int run = 0; run < 400; run++) {
            FloorTimers timers = new FloorTimers(millis(random), millis(random), millis(random), millis(random));
            FloorCall call =
                    new FloorCall(new FloorPolicy(timers, 8, random.nextBoolean()), member(random), member(random));
            call.server.start(random.nextBoolean() ? CALLER : null, call.nowNs);
            Set<Party> toldGranted = EnumSet.noneOf(Party.class);
            for (int step = 0; step < 200; step++) {
                act(call, random);
                for (Party party : Party.values()) {
                    for (FloorMessage message : call.sentTo(party)) {
                        if (message instanceof FloorGranted) {
                            toldGranted.add(party);
                        } else if (message instanceof FloorIdle || message instanceof FloorTaken) {
                            toldGranted.remove(party);
                        }
                    }
                }
                Party holder = call.server.holder();
                assertThat(toldGranted).isEqualTo(holder == null ? Set.of() : Set.of(holder));
                assertThat(call.server.nextDeadlineNs())
                        .as("no state lasts for ever")
                        .isBetween(call.nowNs, call.nowNs + 6_000_000_000L);
                if (random.nextBoolean()) {
                    List<Party> heard =
                            Stream.of(Party.values()).filter(call::sendRtp).toList();
                    assertThat(heard).hasSizeLessThan(2).containsAll(toldGranted);
                }
            }
            turns += call.server.turns();
            call.server.stop();
            assertThat(call.server.nextDeadlineNs()).isEqualTo(Deadlines.NEVER);
        }
        assertThat(turns).isGreaterThan(2_000);
    }

    @Test
    void speechAllocatesNothing() {
        FloorCall call = new FloorCall(false, 0).started(CALLER);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        call.sendRtp(CALLER);
        int packets = 100_000;
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < packets; i++) {
            call.server.media(CALLER, call.nowNs + i);
            call.server.advance(call.nowNs + i);
        }
        assertThat(threads.getCurrentThreadAllocatedBytes() - before)
                .as("bytes")
                .isLessThan(packets);
    }

    private static void act(FloorCall call, Random random) {
        Party party = random.nextBoolean() ? CALLER : CALLEE;
        switch (random.nextInt(12)) {
            case 0, 1, 2 -> call.requests(party, random.nextInt(12));
            case 3, 4 -> call.releases(party);
            case 5 -> call.from(party, new FloorQueuePositionRequest());
            case 6 -> call.from(party, new FloorAck(0, random.nextInt(10)));
            case 7 -> call.server.emergency(party, random.nextInt(4) == 0);
            case 8 -> call.server.receiveOnly(party, random.nextInt(8) == 0);
            case 9 -> call.server.repeatState(party, call.nowNs);
            default -> call.elapse(random.nextInt(random.nextBoolean() ? 300 : 5_000));
        }
    }

    private static Duration millis(Random random) {
        return Duration.ofMillis(100 + random.nextInt(5_900));
    }

    private static FloorMember member(Random random) {
        return new FloorMember(ALICE, random.nextBoolean(), random.nextInt(3) * 5, null, null);
    }
}
