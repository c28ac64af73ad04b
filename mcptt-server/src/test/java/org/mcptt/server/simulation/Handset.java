package org.mcptt.server.simulation;

import java.net.InetAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.server.simulation.CallIntent.Option;
import org.mcptt.sip.transport.Addresses;

/** A simulated user with one device. */
final class Handset {
    private static final List<CallIntent.Mode> MODES = List.of(
            CallIntent.Mode.NONE,
            CallIntent.Mode.NONE,
            CallIntent.Mode.AUTOMATIC,
            CallIntent.Mode.AUTOMATIC,
            CallIntent.Mode.MANUAL,
            CallIntent.Mode.MANUAL,
            CallIntent.Mode.FORCED);

    final String name;
    final InetAddress address;
    final SeededRandom random;
    final LossyLink link;
    final InvariantChecker checker;
    final MediaNetwork mediaNetwork;
    final HandsetTransactions sip;
    final ServiceMessages messages;
    final HandsetRegistration registration;
    final Map<String, HandsetDialog> dialogs = new LinkedHashMap<>();

    PreEstablishedDialog session;
    CallIntent lastIntent;

    private final SimulationContext context;
    private final SimulatedCore core;
    private boolean finished;

    Handset(
            String name,
            SimulationContext context,
            InvariantChecker checker,
            SimulatedCore core,
            MediaNetwork mediaNetwork) {
        this.name = name;
        this.address = Addresses.parse("127.0.1." + (1 + UserProfile.NAMES.indexOf(name)));
        this.context = context;
        this.random = context.random;
        this.link = new LossyLink(context);
        this.checker = checker;
        this.core = core;
        this.mediaNetwork = mediaNetwork;
        this.sip = new HandsetTransactions(this, core);
        this.messages = new ServiceMessages(this);
        this.registration = new HandsetRegistration(this);
        core.handsets.put(name, this);
    }

    void after(long millis, Runnable action) {
        if (link.outageUntil != SimulationContext.NEVER) {
            context.after(millis, action);
        }
    }

    String randomUser() {
        return random.pick(UserProfile.others(name));
    }

    String randomUserExcept(String other) {
        return random.pick(UserProfile.others(name).stream()
                .filter(any -> !any.equals(other))
                .toList());
    }

    CallIntent.Mode randomMode() {
        return random.pick(MODES);
    }

    CallIntent intentTo(String target, Option option) {
        return new CallIntent(name, target, randomMode(), option);
    }

    Optional<HandsetDialog> talkingTo(String peer) {
        return dialogs.values().stream()
                .filter(dialog -> peer.equals(dialog.peer))
                .findFirst();
    }

    /** Returns the other party's dialog, so that both users can act at the same moment. */
    Optional<HandsetDialog> peerDialog(String peer) {
        return core.handsets.get(peer).talkingTo(name);
    }

    HandsetDialog replacedBy(SipText invite) {
        return dialogs.get(invite.header("Replaces").split(";", 2)[0]);
    }

    SipText initialRequest(String method, String callId, String rest) {
        String to = method.equals("REGISTER") || method.equals("PUBLISH")
                ? SipText.publicIdentity(name)
                : SimulatedCore.SERVICE;
        return sip.request(
                method,
                SimulatedCore.SERVICE,
                "<" + SipText.publicIdentity(name) + ">;tag=" + name,
                "<" + to + ">",
                callId,
                "1",
                rest);
    }

    void send(String method, String rest) {
        sip.send(initialRequest(method, sip.token(), rest));
    }

    void publishSetting() {
        send(
                "PUBLISH",
                "Event: poc-settings\r\nExpires: 4294967295\r\n"
                        + MessageContent.of(
                                "application/poc-settings+xml",
                                "<poc-settings><entity id=\"1\"><am-settings><answer-mode>"
                                        + (random.chance(50) ? "automatic" : "manual")
                                        + "</answer-mode></am-settings></entity></poc-settings>"));
    }

    void activateAlias() {
        send(
                "PUBLISH",
                "Event: presence\r\nExpires: 4294967295\r\n"
                        + MessageContent.of(
                                "application/pidf+xml",
                                "<presence xmlns=\"urn:ietf:params:xml:ns:pidf\" xmlns:fa=\"urn:3gpp:ns:mcpttPresInfoFA:1.0\" entity=\""
                                        + SipText.id(name)
                                        + "\"><tuple id=\"1\"><status><fa:functionalAlias functionalAliasID=\""
                                        + CallIntent.ALIAS + "\"/></status></tuple></presence>"));
    }

    void openSession() {
        new PreEstablishedDialog(this);
    }

    /** Places a call. If the handset has a pre-established session, it usually uses that. */
    void call(CallIntent intent) {
        if (finished || session == null || session.terminated || random.chance(15)) {
            invite(intent, success -> {});
            return;
        }
        lastIntent = intent;
        session.place(intent);
        UserBehaviour.whileWaitingForAnswer(session);
    }

    void invite(CallIntent intent, Consumer<SipText> connected) {
        if (!finished) {
            lastIntent = intent;
            UserBehaviour.whileWaitingForAnswer(new OutgoingCall(this, intent, connected));
        }
    }

    void onFailure(CallIntent intent, SipText response) {
        if (response.status == 300) {
            call(intent.redirectedTo(SipText.nameIn(response.element("mcptt-request-uri")), Option.TO_HOLDER));
        }
    }

    void onRequest(SipText request) {
        HandsetDialog dialog = dialogs.get(request.callId);
        if (dialog != null) {
            dialog.onRequest(request);
        } else if (request.method.equals("MESSAGE")) {
            messages.received(request);
        } else if (!request.method.equals("INVITE")
                || !request.isInitial()
                || (!request.header("Replaces").isEmpty() && replacedBy(request) == null)) {
            sip.respond(request, 481);
        } else if (finished) {
            sip.respond(request, 480);
        } else {
            new IncomingCall(this, request);
        }
    }

    /** Simulates a restart, in which the handset loses all its dialogs. */
    void restart() {
        context.trace(() -> name + " restarts");
        List.copyOf(dialogs.values()).forEach(HandsetDialog::forget);
    }

    void loseCoverage(long millis) {
        context.trace(() ->
                name + (millis == SimulationContext.NEVER ? " vanishes" : " is out of reach for " + millis + " ms"));
        link.outageUntil = Math.max(link.outageUntil, Math.min(SimulationContext.NEVER, context.now() + millis));
    }

    /** Ends all dialogs. From then on the handset neither places nor accepts calls. */
    void finish() {
        finished = true;
        List.copyOf(dialogs.values()).forEach(HandsetDialog::shutDown);
    }
}
