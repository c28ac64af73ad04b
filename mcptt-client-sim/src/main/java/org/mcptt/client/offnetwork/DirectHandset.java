package org.mcptt.client.offnetwork;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.access.Refusal;
import org.mcptt.client.call.Call;
import org.mcptt.client.call.Call.State;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.call.CallRequest;
import org.mcptt.client.call.Equipment;
import org.mcptt.client.call.Mode;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.capture.Packet.Kind;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.client.media.CallMedia;
import org.mcptt.client.media.MediaSockets;
import org.mcptt.client.offnetwork.discovery.Discovery;
import org.mcptt.client.offnetwork.discovery.Whereabouts;
import org.mcptt.client.offnetwork.monp.MonpMessage;
import org.mcptt.client.offnetwork.monp.MonpMessage.CallType;
import org.mcptt.client.offnetwork.monp.MonpMessage.Reason;
import org.mcptt.input.Spelling;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Addresses;

/**
 * Implements the client in direct mode (off-network). It owns the MONP and discovery ports, the discovery procedure and
 * the calls.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class DirectHandset implements Mode {
    /** Appears in events in place of the server's address. */
    public static final String NO_SERVER = "off-network";

    private static final Duration RELEASE_CHECK_INTERVAL = Duration.ofMillis(5);
    /** The maximum length of the User ID field in a floor control message. */
    private static final int MAX_ID_OCTETS = 255;

    final Scheduler scheduler;
    final String user;
    final Profile profile;
    final Equipment equipment;
    final Consumer<Event> events;
    final MonpEndpoint monp;
    final Discovery discovery;

    private final MediaSockets.Ports ports;
    private final List<DirectCall> calls = new ArrayList<>();

    private AnswerMode setting;
    private int callCount;
    private boolean attached;

    /** {@code signalling} opens the MONP and discovery ports, or throws {@link ClientException}. */
    public DirectHandset(
            DirectSetup setup,
            AnswerMode setting,
            MediaSockets signalling,
            Scheduler scheduler,
            RandomGenerator random,
            Equipment equipment,
            Consumer<Event> events) {
        this.scheduler = scheduler;
        this.user = setup.user();
        this.profile = setup.profile();
        this.setting = setting;
        this.equipment = equipment;
        this.events = events;
        MediaSockets.Ports opened = signalling.open(this::received);
        this.ports = opened;
        this.monp = new MonpEndpoint(
                scheduler, profile.callTimers(), random, (octets, to) -> opened.send(Kind.MONP, octets, to));
        this.discovery = new Discovery(
                scheduler,
                user,
                setup.neighbourhood(),
                (octets, to) -> opened.send(Kind.DISCOVERY, octets, to),
                events);
    }

    @Override
    public CompletableFuture<Void> attach() {
        if (!attached) {
            attached = true;
            discovery.announce(setting);
            events.accept(identify(Event.of(EventType.REGISTERED)));
        }
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public CompletableFuture<Void> setAnswerMode(AnswerMode changed) {
        setting = changed;
        discovery.announce(changed);
        events.accept(Event.of(EventType.SETTING).with("answer", changed.settingValue()));
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public AnswerMode answerMode() {
        return setting;
    }

    public void discoverUser(String id) {
        String target = Uri.parse(id).addressOfRecord();
        discovery.solicitUser(target, found -> {
            if (!found) {
                events.accept(unreachable().with("peer", target));
            }
        });
    }

    /** Solicits the members of a discovery group. Null means all the groups in the profile. */
    public void discoverGroup(@Nullable String group) {
        if (group != null && !profile.groups().contains(group)) {
            throw new ClientException(Spelling.unknown("discovery group", group, profile.groups()));
        }
        List<String> groups = group == null ? profile.groups() : List.of(group);
        discovery.solicitGroups(groups, found -> {
            if (!found) {
                events.accept(unreachable().with("group", String.join(",", groups)));
            }
        });
    }

    @Override
    public void call(CallRequest request) {
        DirectCallOriginator.requirePossible(request);
        String callee = Uri.parse(request.uris().get(0)).addressOfRecord();
        if (callee.equals(user) || callee.getBytes(UTF_8).length > MAX_ID_OCTETS) {
            throw new ClientException(callee.equals(user) ? "you cannot call yourself" : "that MCPTT ID is too long");
        }
        boolean emergency = request.has(CallOption.EMERGENCY);
        if (!preemptIfEmergency(
                emergency && profile.checkOutgoingCall(callee, request).isEmpty())) {
            throw new ClientException("there is already a call with " + current().peer + "; hang up first");
        }
        DirectCall call = add(callee, State.CALLING, emergency);
        call.tell(Event.of(EventType.CALLING));
        new DirectCallOriginator(profile, discovery).dial(call, request);
    }

    @Override
    public void answer() {
        ringing().accept();
    }

    @Override
    public void reject(boolean withReason) {
        DirectCall call = ringing();
        profile.checkRight(Right.FAILURE_RESTRICTION, null)
                .filter(any -> !withReason)
                .ifPresent(refusal -> {
                    throw new ClientException(refusal.reason() + ": reject with a reason");
                });
        call.reject(withReason);
    }

    @Override
    public void ignore() {
        ringing().ignore();
    }

    @Override
    public CompletableFuture<Void> hangUp() {
        currentUnlessEnded().ifPresent(DirectCall::hangUp);
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public CallMedia media() {
        return current().media();
    }

    @Override
    public Optional<CallMedia> mediaUnlessEnded() {
        return currentUnlessEnded().map(DirectCall::media);
    }

    @Override
    public void emergency(boolean alert) {
        DirectCallOriginator.requireNoAlert(alert);
        current().changeEmergency(true);
    }

    @Override
    public void cancelEmergency() {
        current().changeEmergency(false);
    }

    @Override
    public Event status() {
        Event idle = identify(Event.of(EventType.STATUS))
                .with("registered", attached)
                .with("state", "idle");
        return latest().map(call -> call.describe(idle)).orElse(idle);
    }

    @Override
    public void switchOff(Runnable done) {
        if (attached) {
            attached = false;
            List.copyOf(calls).forEach(DirectCall::hangUp);
            discovery.stop();
            events.accept(Event.of(EventType.UNREGISTERED).with("reason", "logged off"));
        }
        if (monp.isReleasing()) {
            scheduler.schedule(RELEASE_CHECK_INTERVAL, () -> switchOff(done));
        } else {
            ports.close();
            done.run();
        }
    }

    void removeCall(DirectCall call) {
        calls.remove(call);
    }

    private void received(Kind kind, byte[] octets, InetSocketAddress source) {
        Packet packet = new Packet(scheduler.now(), kind, false, ports.address(kind), source, octets);
        packet.monp().ifPresent(message -> onMonp(message, source));
        packet.discovery()
                .filter(message -> attached && idOf(message.user()).isPresent())
                .ifPresent(message -> discovery.receive(message, source));
    }

    private void onMonp(MonpMessage message, InetSocketAddress source) {
        if (monp.receive(message, source) && attached && idOf(message.callee()).equals(Optional.of(user))) {
            idOf(message.caller())
                    .filter(caller -> !caller.equals(user))
                    .ifPresent(caller -> onSetup(message, caller, replyAddress(caller, source)));
        }
    }

    private void onSetup(MonpMessage setup, String caller, InetSocketAddress address) {
        boolean emergency = setup.callType() == CallType.EMERGENCY;
        Optional<Refusal> barred = profile.checkIncomingCall(caller, emergency);
        if (barred.isPresent()) {
            rejectAsMissed(
                    setup,
                    address,
                    Reason.FAILED,
                    barred.get().status(),
                    barred.get().reason());
        } else if (DirectMedia.usable(setup.sdp(), equipment).isEmpty()) {
            rejectAsMissed(setup, address, Reason.MEDIA_FAILURE, 488, "it had no codec in common, or no floor control");
        } else {
            active().filter(ours -> ours.peer.equals(caller) && ours.losesGlareTo(setup))
                    .ifPresent(ours -> ours.hangUp(Call.ending("crossed", "they called you at the same time")
                            .with("status", 486)));
            if (preemptIfEmergency(emergency)) {
                add(caller, State.RINGING, emergency).onIncoming(setup, address);
            } else {
                rejectAsMissed(setup, address, Reason.BUSY, 486, "you were in another call");
            }
        }
    }

    private void rejectAsMissed(MonpMessage setup, InetSocketAddress caller, Reason reason, int status, String why) {
        monp.refuse(setup, reason, caller);
        events.accept(Event.of(EventType.MISSED)
                .with("peer", setup.caller())
                .with("status", status)
                .with("reason", why));
    }

    /**
     * Chooses where to send MONP replies. It prefers the caller's known address, then the standard MONP port. If this
     * client has a non-standard port or shares the caller's IP address, it uses the source port.
     */
    private InetSocketAddress replyAddress(String caller, InetSocketAddress source) {
        InetSocketAddress own = ports.address(Kind.MONP);
        boolean standard =
                own.getPort() == MonpMessage.PORT && !own.getAddress().equals(source.getAddress());
        return discovery
                .directory()
                .find(caller)
                .map(Whereabouts::address)
                .filter(known -> known.getAddress().equals(source.getAddress()))
                .orElse(standard ? new InetSocketAddress(source.getAddress(), MonpMessage.PORT) : source);
    }

    /** Ends an ordinary call if the new call is an emergency, and returns whether the handset is now free. */
    private boolean preemptIfEmergency(boolean emergency) {
        active().filter(call -> emergency && !call.isEmergency())
                .ifPresent(call -> call.hangUp(Call.ending("pre-empted", "it gave way to an emergency call")));
        return active().isEmpty();
    }

    private DirectCall add(String peer, State state, boolean emergency) {
        DirectCall call = new DirectCall(this, ++callCount, peer, state, emergency);
        calls.add(call);
        return call;
    }

    private Optional<DirectCall> active() {
        return calls.stream().filter(call -> call.state() != State.IGNORED).findFirst();
    }

    private Optional<DirectCall> latest() {
        return active().or(() -> calls.stream().reduce((older, newer) -> newer));
    }

    private DirectCall current() {
        return latest().orElseThrow(() -> new ClientException("there is no call"));
    }

    private Optional<DirectCall> currentUnlessEnded() {
        return callCount == 0 ? Optional.of(current()) : latest();
    }

    private DirectCall ringing() {
        return latest().filter(DirectCall::isRinging).orElseThrow(() -> new ClientException("no call is ringing"));
    }

    private Event unreachable() {
        return Event.of(EventType.UNREACHABLE).with("reason", discovery.whyNotFound());
    }

    private Event identify(Event event) {
        return event.with("user", user)
                .with("server", NO_SERVER)
                .with("address", Addresses.text(ports.address(Kind.MONP)))
                .with("answer", setting.settingValue());
    }

    private static Optional<String> idOf(String text) {
        return Uri.tryParse(text)
                .filter(any -> text.getBytes(UTF_8).length <= MAX_ID_OCTETS)
                .map(Uri::addressOfRecord);
    }
}
