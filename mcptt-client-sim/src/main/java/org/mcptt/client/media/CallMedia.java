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
    private static final int MAX_EARLY_PACKETS = 500;
    private static final Duration FIRST_KEEP_ALIVE = Duration.ofMillis(10);
    private static final Duration KEEP_ALIVE = Duration.ofSeconds(5);
    private static final Duration GRANT_TIMEOUT = Duration.ofSeconds(10);
    private static final Duration QUEUE_TIMEOUT = Duration.ofMinutes(1);

    /** Speech that is being sent, or that waits for the floor. */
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
    /** Packets that overtook the answer. */
    private final List<Runnable> earlyPackets = new ArrayList<>();

    private MediaTerms terms = MediaTerms.NONE;
    private Consumer<Event> events = event -> {};
    private boolean started;
    private @Nullable FloorChannel floor;
    private @Nullable TalkRequest talkRequest;
    /** The user has pressed, and the microphone waits for the floor. */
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

    /** Asks for the floor. With a microphone, that is then heard until {@link #release}, even in a call without floor control. */
    public void press(int priority) {
        pttPressed = true;
        if (floor != null || microphone == null) {
            requestFloor(requireFloorControl(), priority);
        }
        openMicrophone();
    }

    public void release() {
        boolean spoken = microphone != null || talkRequest != null;
        // First, since off-network the floor is idle at once, which would count as losing it.
        abortTalk("the floor was released");
        if (floor != null || !spoken) {
            requireFloorControl().release();
        }
    }

    /** Asks for the floor if need be, and sends the speech. The floor is kept afterwards. */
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

    /** Opens a NAT and keeps it open. They come fast at first, since one that overtakes our SDP teaches the server nothing. */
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
