package org.mcptt.server.simulation;

import java.net.InetAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.server.simulation.Order.Option;
import org.mcptt.sip.transport.Addresses;

/** A simulated user with one device. */
final class Handset {
    private static final List<Order.Mode> MODES = List.of(
            Order.Mode.NONE,
            Order.Mode.NONE,
            Order.Mode.AUTOMATIC,
            Order.Mode.AUTOMATIC,
            Order.Mode.MANUAL,
            Order.Mode.MANUAL,
            Order.Mode.FORCED);

    final String name;
    final InetAddress address;
    final Dice dice;
    final Radio radio;
    final Witness witness;
    final MediaNetwork media;
    final Transactions sip;
    final Messages messages;
    final Map<String, Dialog> dialogs = new LinkedHashMap<>();

    Session session;
    Order lastOrder;

    private final World world;
    private final Core core;
    private boolean finished;

    Handset(String name, World world, Witness witness, Core core, MediaNetwork media) {
        this.name = name;
        this.address = Addresses.parse("127.0.1." + (1 + Profile.NAMES.indexOf(name)));
        this.world = world;
        this.dice = world.dice;
        this.radio = new Radio(world);
        this.witness = witness;
        this.core = core;
        this.media = media;
        this.sip = new Transactions(this, core);
        this.messages = new Messages(this);
        core.handsets.put(name, this);
    }

    void after(long millis, Runnable action) {
        if (radio.outUntil != World.NEVER) {
            world.after(millis, action);
        }
    }

    String anyone() {
        return dice.pick(Profile.others(name));
    }

    String anyoneBut(String other) {
        return dice.pick(
                Profile.others(name).stream().filter(any -> !any.equals(other)).toList());
    }

    Order.Mode anyMode() {
        return dice.pick(MODES);
    }

    Order order(String target, Option option) {
        return new Order(name, target, anyMode(), option);
    }

    Optional<Dialog> talkingTo(String peer) {
        return dialogs.values().stream()
                .filter(dialog -> peer.equals(dialog.peer))
                .findFirst();
    }

    /** The other end of a call, for what two users do at the same moment. */
    Optional<Dialog> farEnd(String peer) {
        return core.handsets.get(peer).talkingTo(name);
    }

    Dialog replacedBy(Sip invite) {
        return dialogs.get(invite.header("Replaces").split(";", 2)[0]);
    }

    Sip initial(String method, String callId, String rest) {
        String to = method.equals("REGISTER") || method.equals("PUBLISH") ? Sip.publicIdentity(name) : Core.SERVICE;
        return sip.request(
                method,
                Core.SERVICE,
                "<" + Sip.publicIdentity(name) + ">;tag=" + name,
                "<" + to + ">",
                callId,
                "1",
                rest);
    }

    void send(String method, String rest) {
        sip.send(initial(method, sip.token(), rest));
    }

    /** As the core reports it. */
    void register(int seconds) {
        send("REGISTER", "Expires: " + seconds + "\r\n" + Content.NONE);
    }

    void publishSetting() {
        send(
                "PUBLISH",
                "Event: poc-settings\r\nExpires: 4294967295\r\n"
                        + Content.of(
                                "application/poc-settings+xml",
                                "<poc-settings><entity id=\"1\"><am-settings><answer-mode>"
                                        + (dice.chance(50) ? "automatic" : "manual")
                                        + "</answer-mode></am-settings></entity></poc-settings>"));
    }

    void activateAlias() {
        send(
                "PUBLISH",
                "Event: presence\r\nExpires: 4294967295\r\n"
                        + Content.of(
                                "application/pidf+xml",
                                "<presence xmlns=\"urn:ietf:params:xml:ns:pidf\" xmlns:fa=\"urn:3gpp:ns:mcpttPresInfoFA:1.0\" entity=\""
                                        + Sip.id(name)
                                        + "\"><tuple id=\"1\"><status><fa:functionalAlias functionalAliasID=\""
                                        + Order.ALIAS + "\"/></status></tuple></presence>"));
    }

    void openSession() {
        new Session(this);
    }

    /** Over the session, usually, if there is one. */
    void call(Order order) {
        if (finished || session == null || session.over || dice.chance(15)) {
            invite(order, success -> {});
            return;
        }
        lastOrder = order;
        session.place(order);
        Habits.await(session);
    }

    void invite(Order order, Consumer<Sip> connected) {
        if (!finished) {
            lastOrder = order;
            Habits.await(new PlacedCall(this, order, connected));
        }
    }

    void refused(Order order, Sip response) {
        if (response.status == 300) {
            call(order.again(Sip.nameIn(response.element("mcptt-request-uri")), Option.TO_HOLDER));
        }
    }

    void onRequest(Sip request) {
        Dialog dialog = dialogs.get(request.callId);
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
            new TakenCall(this, request);
        }
    }

    /** It comes back knowing none of its dialogs. */
    void restart() {
        world.note(() -> name + " restarts");
        List.copyOf(dialogs.values()).forEach(Dialog::forget);
    }

    void loseCoverage(long millis) {
        world.note(() -> name + (millis == World.NEVER ? " vanishes" : " is out of reach for " + millis + " ms"));
        radio.outUntil = Math.max(radio.outUntil, Math.min(World.NEVER, world.now() + millis));
    }

    /** Ends all that it has, and begins nothing more. */
    void finish() {
        finished = true;
        List.copyOf(dialogs.values()).forEach(Dialog::shutDown);
    }
}
