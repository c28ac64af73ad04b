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

/**
 * Owns the media ports of one session, and runs RTP and floor control for the call that uses them.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class CallMedia {
    private static final int MAX_EARLY_PACKETS = 500;
    private static final Duration FIRST_KEEP_ALIVE = Duration.ofMillis(10);
    private static final Duration KEEP_ALIVE = Duration.ofSeconds(5);
    private static final Duration GRANT_TIMEOUT = Duration.ofSeconds(10);
    private static final Duration QUEUE_TIMEOUT = Duration.ofMinutes(1);

    /** Holds speech that is being sent or is waiting for the floor. */
    private record TalkRequest(Audio speech, CompletableFuture<Void> done) {}

    private final Scheduler scheduler;

    private final MediaSockets.Ports ports;
    private final long ssrc = ThreadLocalRandom.current().nextLong(1, 1L << 32);
    private final String cname = Tokens.next();
    private final @Nullable Microphone microphone;
    private final RtpSender sender;
    private final RtpReceiver receiver;
    private final Alarm keepAlive;
    private final Alarm floorTimer;
    /** Holds the packets that arrived before the SDP answer. */
    private final List<Runnable> earlyPackets = new ArrayList<>();

    private MediaTerms terms = MediaTerms.NONE;
    private Consumer<Event> events = event -> {};
    private boolean started;
    private @Nullable FloorChannel floor;
    private @Nullable TalkRequest talkRequest;
    /** This is true while the user has pressed push-to-talk and the microphone is waiting for the floor. */
    private boolean pttPressed;

    public CallMedia(
            Scheduler scheduler, MediaSockets sockets, Consumer<Audio> speaker, @Nullable Microphone microphone) {
        this.microphone = microphone;
        this.scheduler = scheduler;

        this.sender = new RtpSender(scheduler, cname, this::send, () -> {
            if (floor != null) {
                floor.spoke();
            }
        });
        this.receiver = new RtpReceiver(scheduler, event -> events.accept(event), speaker);
        this.keepAlive = new Alarm(scheduler);
        this.floorTimer = new Alarm(scheduler);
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

    /** Starts the media of an established call. {@code floorTerms} is null if the call has no floor control. */
    public void start(MediaTerms agreed, @Nullable FloorTerms floorTerms, Consumer<Event> listener, CallMeter meter) {
        floor = floorTerms == null
                ? null
                : new FloorChannel(scheduler, ssrc, floorTerms, octets -> send(Kind.FLOOR, octets), this::onFloor);
        begin(agreed, listener, meter);
    }

    /** Starts the media of an off-network call. {@code inactive} runs if the floor control inactivity timer expires. */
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
        receiver.meter = meter;
        started = true;
        update(agreed);
        if (floor != null) {
            floor.start();
        }
        earlyPackets.forEach(Runnable::run);
        earlyPackets.clear();
    }

    public void update(MediaTerms agreed) {
        MediaTerms before = terms;
        terms = agreed;
        if (!agreed.sends()) {
            abortTalk("the call was put on hold");
        } else if (!before.formats().contains(agreed.sending()) && !floorTimer.isSet()) {
            abortTalk("the codec was changed");
        }
        if (!agreed.destinations().equals(before.destinations())) {
            keepAlive(FIRST_KEEP_ALIVE);
        }
    }

    /**
     * Requests the floor. If there is a microphone, its audio is then sent until {@link #release}, even in a call
     * without floor control.
     */
    public void press(int priority) {
        pttPressed = true;
        if (floor != null || microphone == null) {
            requestFloor(requireFloorControl(), priority);
        }
        openMicrophone();
    }

    public void release() {
        boolean spoken = microphone != null || talkRequest != null;
        // Stop talking first: off-network the floor becomes idle at once, which would be reported as losing it.
        abortTalk("the floor was released");
        if (floor != null || !spoken) {
            requireFloorControl().release();
        }
    }

    /** Requests the floor if necessary, and sends the speech. The client keeps the floor afterwards. */
    public CompletableFuture<Void> talk(Audio speech) {
        if (talkRequest != null || !terms.sends()) {
            throw new ClientException(talkRequest != null ? "already talking" : "the call is on hold");
        }
        TalkRequest next = new TalkRequest(speech, new CompletableFuture<>());
        talkRequest = next;
        pttPressed = false;
        if (floor == null || floor.state() == ParticipantState.HAS_PERMISSION) {
            speak(next);
        } else {
            awaitFloor(floor.state() == ParticipantState.QUEUED ? QUEUE_TIMEOUT : GRANT_TIMEOUT);
            requestFloor(floor, 0);
        }
        return next.done();
    }

    /** Returns the name of the floor participant's state, or "none" without floor control. */
    public String floorState() {
        return floor == null
                ? "none"
                : floor.state().name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public boolean hasFloorControl() {
        return floor != null;
    }

    /** Sets whether floor requests indicate an emergency call. */
    public void emergency(boolean on) {
        if (floor != null) {
            floor.emergency(on);
        }
    }

    /** Stops the media of the call. The ports stay open, with keep-alives, for the session's next call. */
    public void stop() {
        earlyPackets.clear();
        receiver.endBurst();
        abortTalk("the call ended");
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

    private void requestFloor(FloorChannel channel, int priority) {
        if (channel.state() == ParticipantState.HAS_NO_PERMISSION
                || channel.state() == ParticipantState.PENDING_RELEASE) {
            receiver.meter.pressed();
        }
        channel.press(priority);
    }

    private void openMicrophone() {
        if (pttPressed && (floor == null || floor.state() == ParticipantState.HAS_PERMISSION)) {
            pttPressed = false;
            if (microphone != null && talkRequest == null && terms.sends()) {
                sender.sendMicrophone(microphone, terms.sending(), audioSsrc());
            }
        }
    }

    private void awaitFloor(Duration timeout) {
        floorTimer.set(timeout, () -> {
            requireFloorControl().release();
            abortTalk("the floor was not granted within " + timeout.toSeconds() + "s");
        });
    }

    private void speak(TalkRequest current) {
        floorTimer.cancel();
        sender.sendAudio(current.speech(), terms.sending(), audioSsrc(), packets -> {
            talkRequest = null;
            events.accept(Event.of(EventType.TALKED)
                    .with("millis", current.speech().duration().toMillis())
                    .with("packets", packets));
            current.done().complete(null);
        });
    }

    private void abortTalk(String why) {
        TalkRequest current = talkRequest;
        talkRequest = null;
        pttPressed = false;
        floorTimer.cancel();
        sender.stop();
        if (current != null) {
            current.done().completeExceptionally(new ClientException(why));
        }
    }

    private void onFloor(Event event) {
        if (event.type() == EventType.FLOOR_IDLE || event.type() == EventType.FLOOR_GRANTED) {
            receiver.endBurst();
        }
        events.accept(event);
        switch (event.type()) {
            case FLOOR_GRANTED -> {
                if (talkRequest == null) {
                    openMicrophone();
                } else {
                    speak(talkRequest);
                }
            }
            case FLOOR_QUEUED -> {
                if (talkRequest != null) {
                    awaitFloor(QUEUE_TIMEOUT);
                }
            }
            case FLOOR_DENIED -> abortTalk("the floor was denied: " + event.get("reason"));
            case FLOOR_REVOKED -> abortTalk("the floor was revoked: " + event.get("reason"));
            case FLOOR_IDLE, FLOOR_TAKEN -> {
                if (!floorTimer.isSet() && !pttPressed) {
                    abortTalk("the floor was lost");
                }
            }
            default -> {}
        }
    }

    private void received(Kind kind, byte[] octets, InetSocketAddress source) {
        if (!started) {
            if (earlyPackets.size() < MAX_EARLY_PACKETS) {
                earlyPackets.add(() -> received(kind, octets, source));
            }
        } else if (kind == Kind.FLOOR && floor != null && terms.isPeer(source)) {
            floor.receive(octets);
        } else if (kind == Kind.RTCP && terms.isPeer(source)) {
            Rtcp.senderReportIn(octets).ifPresent(report -> receiver.senderClock = report);
        } else if (kind == Kind.RTP && terms.receives() && terms.isPeer(source)) {
            RtpPacket.parse(octets)
                    .ifPresent(packet -> terms.codec(packet.payloadType())
                            .filter(codec -> floor == null || floor.admitsSpeech())
                            .ifPresent(codec -> receiver.receive(packet, codec)));
        }
    }

    /**
     * Sends keep-alives that open and refresh NAT bindings. They are frequent at first, because the server cannot use
     * one that arrives before the SDP.
     */
    private void keepAlive(Duration interval) {
        byte[] report = Rtcp.receiverReport((int) audioSsrc(), cname);
        sender.keepAlive(audioSsrc());
        send(Kind.RTCP, report);
        send(Kind.FLOOR, report);
        keepAlive.set(interval, () -> keepAlive(Collections.min(List.of(interval.multipliedBy(3), KEEP_ALIVE))));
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
