package org.mcptt.client.media;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.audio.Microphone;
import org.mcptt.client.capture.Packet.Kind;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.floor.offnetwork.OffNetworkTerms;
import org.mcptt.floor.participant.FloorTerms;
import org.mcptt.floor.participant.ParticipantState;
import org.mcptt.sip.message.Tokens;
import org.mcptt.sip.time.Alarm;
import org.mcptt.sip.time.Scheduler;

/** One session's ports, with the speech and floor of the call that uses them. */
public final class CallMedia {
    private static final int MOST_EARLY = 500;
    private static final Duration FIRST_KEEP_ALIVE = Duration.ofMillis(10);
    private static final Duration KEEP_ALIVE = Duration.ofSeconds(5);
    private static final Duration GRANT_PATIENCE = Duration.ofSeconds(10);
    private static final Duration QUEUE_PATIENCE = Duration.ofMinutes(1);

    /** Speech that is being sent, or that waits for the floor. */
    private record Turn(Audio speech, CompletableFuture<Void> done) {}

    private final Scheduler scheduler;

    private final MediaSockets.Ports ports;
    private final long ssrc = ThreadLocalRandom.current().nextLong(1, 1L << 32);
    private final String cname = Tokens.next();
    private final @Nullable Microphone microphone;
    private final Mouth mouth;
    private final Ear ear;
    private final Alarm keepAlive;
    private final Alarm floorWait;
    /** Packets that overtook the answer. */
    private final List<Runnable> early = new ArrayList<>();

    private MediaTerms terms = MediaTerms.NONE;
    private Consumer<Event> events = event -> {};
    private boolean started;
    private @Nullable FloorChannel floor;
    private @Nullable Turn turn;
    /** The user has pressed, and the microphone waits for the floor. */
    private boolean keyed;

    public CallMedia(
            Scheduler scheduler, MediaSockets sockets, Consumer<Audio> speaker, @Nullable Microphone microphone) {
        this.microphone = microphone;
        this.scheduler = scheduler;

        this.mouth = new Mouth(scheduler, cname, this::send, () -> {
            if (floor != null) {
                floor.spoke();
            }
        });
        this.ear = new Ear(scheduler, event -> events.accept(event), speaker);
        this.keepAlive = new Alarm(scheduler);
        this.floorWait = new Alarm(scheduler);
        this.ports = sockets.open(this::received);
    }

    public InetSocketAddress address(Kind kind) {
        return ports.address(kind);
    }

    public long ssrc() {
        return ssrc;
    }

    public String cname() {
        return cname;
    }

    /** The call is established. {@code floorTerms} is null if it has no floor control. */
    public void start(MediaTerms agreed, @Nullable FloorTerms floorTerms, Consumer<Event> listener, CallMeter meter) {
        floor = floorTerms == null
                ? null
                : new FloorChannel(scheduler, ssrc, floorTerms, octets -> send(Kind.FLOOR, octets), this::onFloor);
        begin(agreed, listener, meter);
    }

    /** As {@link #start}, with no server. {@code inactive} runs if floor control ends for want of talk. */
    public void startDirect(
            MediaTerms agreed,
            OffNetworkTerms floorTerms,
            Consumer<Event> listener,
            CallMeter meter,
            Runnable inactive) {
        floor = new FloorChannel(
                scheduler, ssrc, floorTerms, octets -> send(Kind.FLOOR, octets), this::onFloor, inactive);
        begin(agreed, listener, meter);
    }

    private void begin(MediaTerms agreed, Consumer<Event> listener, CallMeter meter) {
        events = listener;
        ear.meter = meter;
        started = true;
        update(agreed);
        if (floor != null) {
            floor.start();
        }
        early.forEach(Runnable::run);
        early.clear();
    }

    public void update(MediaTerms agreed) {
        MediaTerms before = terms;
        terms = agreed;
        if (!agreed.sends()) {
            abandonTurn("the call was put on hold");
        } else if (!before.formats().contains(agreed.sending()) && !floorWait.isSet()) {
            abandonTurn("the codec was changed");
        }
        if (!agreed.destinations().equals(before.destinations())) {
            keepAlive(FIRST_KEEP_ALIVE);
        }
    }

    /** Asks for the floor. With a microphone, that is then heard until {@link #release}, even in a call without floor control. */
    public void press(int priority) {
        keyed = true;
        if (floor != null || microphone == null) {
            ask(requireFloorControl(), priority);
        }
        openMicrophone();
    }

    public void release() {
        boolean spoken = microphone != null || turn != null;
        // First, since off-network the floor is idle at once, which would count as losing it.
        abandonTurn("the floor was released");
        if (floor != null || !spoken) {
            requireFloorControl().release();
        }
    }

    /** Asks for the floor if need be, and sends the speech. The floor is kept afterwards. */
    public CompletableFuture<Void> talk(Audio speech) {
        if (turn != null || !terms.sends()) {
            throw new ClientException(turn != null ? "already talking" : "the call is on hold");
        }
        Turn next = new Turn(speech, new CompletableFuture<>());
        turn = next;
        keyed = false;
        if (floor == null || floor.state() == ParticipantState.HAS_PERMISSION) {
            speak(next);
        } else {
            awaitFloor(floor.state() == ParticipantState.QUEUED ? QUEUE_PATIENCE : GRANT_PATIENCE);
            ask(floor, 0);
        }
        return next.done();
    }

    /** The floor participant's state in words, or "none". */
    public String floorState() {
        return floor == null
                ? "none"
                : floor.state().name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public boolean hasFloorControl() {
        return floor != null;
    }

    /** Whether floor requests say that the call is an emergency. */
    public void emergency(boolean on) {
        if (floor != null) {
            floor.emergency(on);
        }
    }

    /** The call is over. The ports stay open and are kept alive, for the next. */
    public void stop() {
        early.clear();
        ear.endBurst();
        abandonTurn("the call ended");
        if (floor != null) {
            floor.stop();
        }
        floor = null;
    }

    public void close() {
        started = true;
        terms = MediaTerms.NONE;
        keepAlive.cancel();
        stop();
        ports.close();
    }

    private FloorChannel requireFloorControl() {
        if (floor == null) {
            throw new ClientException("this call has no floor control");
        }
        return floor;
    }

    private void ask(FloorChannel channel, int priority) {
        if (channel.state() == ParticipantState.HAS_NO_PERMISSION
                || channel.state() == ParticipantState.PENDING_RELEASE) {
            ear.meter.pressed();
        }
        channel.press(priority);
    }

    private void openMicrophone() {
        if (keyed && (floor == null || floor.state() == ParticipantState.HAS_PERMISSION)) {
            keyed = false;
            if (microphone != null && turn == null && terms.sends()) {
                mouth.relay(microphone, terms.sending(), audioSsrc());
            }
        }
    }

    private void awaitFloor(Duration patience) {
        floorWait.set(patience, () -> {
            requireFloorControl().release();
            abandonTurn("the floor was not granted within " + patience.toSeconds() + "s");
        });
    }

    private void speak(Turn current) {
        floorWait.cancel();
        mouth.say(current.speech(), terms.sending(), audioSsrc(), packets -> {
            turn = null;
            events.accept(Event.of(EventType.TALKED)
                    .with("millis", current.speech().duration().toMillis())
                    .with("packets", packets));
            current.done().complete(null);
        });
    }

    private void abandonTurn(String why) {
        Turn current = turn;
        turn = null;
        keyed = false;
        floorWait.cancel();
        mouth.stop();
        if (current != null) {
            current.done().completeExceptionally(new ClientException(why));
        }
    }

    private void onFloor(Event event) {
        if (event.type() == EventType.FLOOR_IDLE || event.type() == EventType.FLOOR_GRANTED) {
            ear.endBurst();
        }
        events.accept(event);
        switch (event.type()) {
            case FLOOR_GRANTED -> {
                if (turn == null) {
                    openMicrophone();
                } else {
                    speak(turn);
                }
            }
            case FLOOR_QUEUED -> {
                if (turn != null) {
                    awaitFloor(QUEUE_PATIENCE);
                }
            }
            case FLOOR_DENIED -> abandonTurn("the floor was denied: " + event.get("reason"));
            case FLOOR_REVOKED -> abandonTurn("the floor was revoked: " + event.get("reason"));
            case FLOOR_IDLE, FLOOR_TAKEN -> {
                if (!floorWait.isSet() && !keyed) {
                    abandonTurn("the floor was lost");
                }
            }
            default -> {}
        }
    }

    private void received(Kind kind, byte[] octets, InetSocketAddress source) {
        if (!started) {
            if (early.size() < MOST_EARLY) {
                early.add(() -> received(kind, octets, source));
            }
        } else if (kind == Kind.FLOOR && floor != null && terms.isPeer(source)) {
            floor.receive(octets);
        } else if (kind == Kind.RTCP && terms.isPeer(source)) {
            Rtcp.senderReportIn(octets).ifPresent(report -> ear.senderClock = report);
        } else if (kind == Kind.RTP && terms.receives() && terms.isPeer(source)) {
            RtpPacket.parse(octets)
                    .ifPresent(packet -> terms.codec(packet.payloadType())
                            .filter(codec -> floor == null || floor.admitsSpeech())
                            .ifPresent(codec -> ear.hear(packet, codec)));
        }
    }

    /** Opens a NAT and keeps it open. They come fast at first, since one that overtakes our SDP teaches the server nothing. */
    private void keepAlive(Duration pause) {
        byte[] report = Rtcp.receiverReport((int) audioSsrc(), cname);
        mouth.keepAlive(audioSsrc());
        send(Kind.RTCP, report);
        send(Kind.FLOOR, report);
        keepAlive.set(pause, () -> keepAlive(Collections.min(List.of(pause.multipliedBy(3), KEEP_ALIVE))));
    }

    private long audioSsrc() {
        return floor == null ? ssrc : floor.audioSsrc();
    }

    private void send(Kind kind, byte[] octets) {
        InetSocketAddress destination = terms.destinations().get(kind);
        if (destination != null) {
            ports.send(kind, octets, destination);
        }
    }
}
