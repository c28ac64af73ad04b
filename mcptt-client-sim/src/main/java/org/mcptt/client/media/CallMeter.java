package org.mcptt.client.media;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.sip.time.Scheduler;

/**
 * Measures one call's performance indicators (TS 22.179 6.15.3), and keeps the worst value of each time.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class CallMeter {
    /** A longer delay means that the two wall clocks disagree, so it is ignored. */
    private static final Duration MAX_MOUTH_TO_EAR = Duration.ofSeconds(5);

    private final Scheduler scheduler;
    private final Map<String, Object> worst = new HashMap<>();

    private @Nullable Long dialledNs;
    private @Nullable Long pressedNs;
    private long played;
    private long lost;

    public CallMeter(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    /**
     * Updates the measurements from an event of the call. Time spent ringing, or waiting for another talker, is not
     * counted as access time.
     */
    public void observe(Event event) {
        switch (event.type()) {
            case CALLING -> dialledNs = scheduler.nanoTime();
            case CONNECTED -> {
                if (event.get("floor").equals("false")) {
                    onPermissionToTalk();
                }
            }
            case FLOOR_GRANTED -> onPermissionToTalk();
            case RINGING, FLOOR_IDLE, FLOOR_TAKEN -> dialledNs = null;
            case FLOOR_DENIED, FLOOR_QUEUED -> {
                dialledNs = null;
                pressedNs = null;
            }
            default -> {}
        }
    }

    /** Returns the {@code figures} event, or empty if nothing could be measured. */
    public Optional<Event> figures() {
        Event figures = new Event(EventType.FIGURES, worst)
                .with("loss-percent", played == 0 ? null : Math.round(1000.0 * lost / (lost + played)) / 10.0);
        return figures.details().isEmpty() ? Optional.empty() : Optional.of(figures);
    }

    void pressed() {
        pressedNs = scheduler.nanoTime();
    }

    void played(int lostBefore) {
        played++;
        lost += lostBefore;
    }

    void mouthToEar(Duration delay) {
        if (!delay.isNegative() && delay.compareTo(MAX_MOUTH_TO_EAR) < 0) {
            recordWorst("mouth-to-ear-ms", (double) delay.toNanos());
        }
    }

    void jitter(double nanos) {
        recordWorst("jitter-ms", nanos);
    }

    private void onPermissionToTalk() {
        if (dialledNs != null) {
            recordWorst("end-to-end-ms", (double) (scheduler.nanoTime() - dialledNs));
        }
        if (pressedNs != null) {
            recordWorst("access-ms", (double) (scheduler.nanoTime() - pressedNs));
        }
        dialledNs = null;
        pressedNs = null;
    }

    private void recordWorst(String figure, double nanos) {
        worst.merge(figure, Math.round(nanos / 100_000) / 10.0, (one, other) -> Math.max((Double) one, (Double) other));
    }
}
