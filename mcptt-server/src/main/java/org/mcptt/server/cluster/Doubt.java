package org.mcptt.server.cluster;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.mcptt.server.log.LogLine;
import org.mcptt.server.member.Question;
import org.mcptt.server.state.WireName;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a member does that was paused or cut off, and whose charges others may have taken. It ends none of them until the
 * other members, or else the handsets, have shown whose they are. For the cluster's thread, but as a judge for any.
 */
final class Doubt implements Custodian.Judge {

    private static final Logger LOG = LoggerFactory.getLogger(Doubt.class);

    /** Well short of the silence after which the others give a member up. */
    private static final Duration LONGEST_NAP = Duration.ofSeconds(2);

    /** After a pause the members are asked first, since they know for certain. */
    private static final Duration MEMBERS_FIRST = Duration.ofSeconds(2);

    /** By the first, a takeover has usually happened, and by the second it has if it ever will. */
    private static final Duration FIRST_LOOK = Duration.ofSeconds(3);

    private static final Duration LAST_LOOK = Duration.ofSeconds(15);

    /** A member that has woken may briefly find itself alone, and must not take the others for dead. */
    private static final Duration DAZED = Duration.ofSeconds(10);

    /** Time to read what has gathered in the sockets. */
    private static final Duration WAKING = Duration.ofMillis(500);

    private static final Duration LONGEST_UNRECORDED = Duration.ofHours(1);
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    /** What has been taken from that member? */
    @WireName("DoubtInquiry")
    record Inquiry(String id) implements Question<Findings> {

        @Override
        public Class<Findings> answeredBy() {
            return Findings.class;
        }
    }

    /** With {@code present}, the asker is a member to us again, and so we take nothing more. */
    @WireName("DoubtFindings")
    record Findings(boolean present, List<Claim> taken) {}

    private record Unrecorded(long epoch, Runnable recording) {}

    final LongAdder lost = new LongAdder();
    private final Custodian custodian;
    private final Questions questions;
    private final Roll roll;
    private final Scheduler thread;
    private final String self;
    private final Set<String> witnesses = new HashSet<>();
    private final Map<String, Unrecorded> unrecorded = new HashMap<>();
    private final Alarm firstLook;
    private final Alarm lastLook;
    private final Alarm giveUp;
    private volatile long lastTickNs;
    private volatile Instant woke = Instant.EPOCH;
    private boolean inquiring;

    Doubt(String self, Custodian custodian, Questions questions, Roll roll, Scheduler thread) {
        this.self = self;
        this.custodian = custodian;
        this.questions = questions;
        this.roll = roll;
        this.thread = thread;
        this.firstLook = new Alarm(thread);
        this.lastLook = new Alarm(thread);
        this.giveUp = new Alarm(thread);
        this.lastTickNs = thread.nanoTime();
    }

    @Override
    public boolean isAsleep() {
        return thread.nanoTime() - lastTickNs > LONGEST_NAP.toNanos();
    }

    @Override
    public void examine(Custodian.Held held) {
        thread.execute(() -> {
            tick();
            Duration wait = Duration.between(thread.now(), woke.plus(MEMBERS_FIRST));
            thread.schedule(wait.isNegative() ? Duration.ZERO : wait, () -> {
                var unused = held.on(() -> {
                    if (held.doubted) {
                        held.askPeers(false);
                    } else {
                        held.proceed(true);
                    }
                });
            });
        });
    }

    @Override
    public void lost(Custodian.Held held, Optional<Runnable> recording) {
        if (!held.rank().isCall()) {
            return;
        }
        lost.increment();
        LOG.info(
                "{}",
                new LogLine()
                        .word("cluster")
                        .word("let go")
                        .field("call", held.key)
                        .field(
                                "reason",
                                recording.isEmpty() ? "another member has taken it" : "its peers cannot be reached"));
        recording.ifPresent(write -> thread.execute(() -> {
            unrecorded.put(held.key, new Unrecorded(held.epoch, write));
            if (!giveUp.isSet()) {
                giveUp.set(witnesses.isEmpty() ? Duration.ZERO : LONGEST_UNRECORDED, this::writeRecords);
            }
        }));
    }

    /** Several times a second. */
    void tick() {
        if (isAsleep() && !roll.others().isEmpty()) {
            woke = thread.now();
            begin(roll.others(), "this member was paused");
            inquire();
        }
        lastTickNs = thread.nanoTime();
        // One that has been started again, or has left, will never tell.
        if (witnesses.removeIf(
                        id -> !roll.others().contains(id) && !roll.missing().contains(id))
                && witnesses.isEmpty()) {
            writeRecords();
        }
    }

    /** From any thread. */
    boolean isWaking() {
        return isAsleep() ? !roll.others().isEmpty() : thread.now().isBefore(woke.plus(WAKING));
    }

    boolean isDazed() {
        return isAsleep() || thread.now().isBefore(woke.plus(DAZED));
    }

    /** It has woken, and members that it counts as present may have given it up. */
    boolean isAdrift() {
        return isAsleep() || (isDazed() && hasWitnesses());
    }

    /** These members may have taken charges of ours. */
    void begin(List<String> possibleTakers, String reason) {
        LOG.warn("{}", new LogLine().word("cluster").word("in doubt").field("reason", reason));
        witnesses.addAll(possibleTakers);
        custodian.all().forEach(held -> held.doubted = true);
        firstLook.set(FIRST_LOOK, () -> forDoubted(held -> held.askPeers(false)));
        lastLook.set(LAST_LOOK, () -> forDoubted(held -> held.askPeers(true)));
    }

    /** Whether there is somebody whose word would settle it. */
    boolean hasWitnesses() {
        return !Collections.disjoint(witnesses, roll.others());
    }

    /** Asks those present what they have taken. */
    void inquire() {
        if (inquiring) {
            return;
        }
        inquiring = true;
        var unused = questions
                .askEach(roll.others(), new Inquiry(self), PATIENCE)
                .thenAcceptAsync(
                        answers -> {
                            inquiring = false;
                            answers.values()
                                    .forEach(findings -> findings.taken().forEach(this::concede));
                            boolean last = !witnesses.isEmpty();
                            answers.forEach((id, findings) ->
                                    witnesses.removeIf(witness -> findings.present() && witness.equals(id)));
                            if (last && witnesses.isEmpty()) {
                                firstLook.cancel();
                                lastLook.cancel();
                                forDoubted(held -> held.proceed(true));
                                writeRecords();
                            }
                        },
                        thread);
    }

    /** A call that nobody is known to have taken gets its record here. */
    void writeRecords() {
        giveUp.cancel();
        unrecorded.values().forEach(call -> call.recording().run());
        unrecorded.clear();
    }

    private void concede(Claim taken) {
        unrecorded.computeIfPresent(taken.key(), (key, call) -> call.epoch() < taken.epoch() ? null : call);
        custodian.find(taken.key()).filter(held -> held.epoch < taken.epoch()).ifPresent(held -> {
            var unused = held.on(() -> held.lose(true));
        });
    }

    private void forDoubted(Consumer<Custodian.Held> action) {
        custodian.all().stream().filter(held -> held.doubted).forEach(held -> {
            var unused = held.on(() -> action.accept(held));
        });
    }
}
