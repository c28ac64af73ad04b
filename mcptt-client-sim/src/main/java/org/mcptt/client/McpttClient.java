package org.mcptt.client;

import static java.util.Objects.requireNonNullElse;

import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.access.Account;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.call.CallRequest;
import org.mcptt.client.call.Equipment;
import org.mcptt.client.call.Target;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventLog;
import org.mcptt.client.event.Expectation;
import org.mcptt.client.media.CallMedia;
import org.mcptt.client.service.Aliases;
import org.mcptt.client.service.CallBack;
import org.mcptt.client.service.Forwarding;
import org.mcptt.client.service.session.PreEstablished;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.body.Position;

/**
 * A simulated MCPTT client, and the entry point of this library. A command that cannot be carried out throws
 * {@link ClientException}. The results of other commands are reported as {@link Event}s. Thread-safe.
 */
public final class McpttClient implements AutoCloseable {
    private final String id;
    private final Names names;
    private final ClientThread thread;
    private final ModeSwitcher modes;
    private final EventLog log = new EventLog();
    private final List<Audio> heard = new ArrayList<>();

    McpttClient(ClientBuilder settings, Account account, Names names) {
        this.id = account.mcpttId();
        this.names = names;
        this.thread = new ClientThread(settings.loop);
        Consumer<Audio> speaker = requireNonNullElse(settings.speaker, heard::add);
        this.modes = new ModeSwitcher(
                settings,
                account,
                names,
                thread,
                settings.listener.andThen(log::add),
                sockets -> new Equipment(sockets, settings.codecs, settings.queueing, speaker, settings.microphone));
        try {
            modes.open();
        } catch (RuntimeException e) {
            modes.close();
            throw e;
        }
    }

    public static ClientBuilder builder() {
        return new ClientBuilder();
    }

    /** Returns the MCPTT ID. */
    public String id() {
        return id;
    }

    /**
     * Registers, publishes the answer mode, and waits for both to succeed. The client then refreshes both by itself.
     */
    public void register() {
        modes.attach();
    }

    /** Moves to another IP address of this machine, as a handset does between networks. Its calls follow. */
    public void setAddress(InetAddress address) {
        modes.moveTo(address);
    }

    /** Switches to direct mode (off-network), or back to the server. Any call is hung up. */
    public void setOffNetwork(boolean on) {
        modes.enter(on);
        modes.attach();
    }

    /**
     * Sends a discovery solicitation for a user in direct mode. A {@code discovered} or {@code unreachable} event
     * follows.
     */
    public void discover(String user) {
        String wanted = names.user(user);
        thread.run(() -> modes.direct().discoverUser(wanted));
    }

    /** Solicits every member of a discovery group in direct mode. Null means all the groups in the profile. */
    public void discoverGroup(@Nullable String group) {
        thread.run(() -> modes.direct().discoverGroup(group));
    }

    /** Changes the answer mode setting. On the network, it waits until the server has accepted the change. */
    public void setAnswerMode(AnswerMode setting) {
        thread.complete(() -> modes.current().setAnswerMode(setting));
    }

    /**
     * Starts a private call. In all methods of this class, a user is an MCPTT ID or a name in the client's domain, and
     * a target is a user or {@code alias:NAME}.
     *
     * @param callee a target, or several comma-separated users for a first-to-answer call
     */
    public void call(String callee, CallOption... options) {
        callAs(null, callee, options);
    }

    /** Starts a call like {@link #call}, and shows the callee a functional alias that this user has activated. */
    public void callAs(@Nullable String alias, String callee, CallOption... options) {
        CallRequest request = names.call(callee, alias, options);
        thread.run(() -> modes.current().call(request));
    }

    public void answer() {
        thread.run(() -> modes.current().answer());
    }

    /** Rejects the ringing call with 480 and warning 110. */
    public void reject() {
        thread.run(() -> modes.current().reject(true));
    }

    /** Rejects the ringing call with 480 and no warning. */
    public void rejectWithoutReason() {
        thread.run(() -> modes.current().reject(false));
    }

    /** Stops the ringing and sends nothing. */
    public void ignore() {
        thread.run(() -> modes.current().ignore());
    }

    /** Asks for the floor at the normal priority. */
    public void press() {
        press(0);
    }

    /** Asks for the floor at this priority, or at the highest that the server allows. */
    public void press(int priority) {
        thread.run(() -> modes.current().media().press(priority));
    }

    /** Releases the floor. Does nothing if the call has ended. */
    public void release() {
        thread.run(() -> modes.current().mediaUnlessEnded().ifPresent(CallMedia::release));
    }

    /**
     * Requests the floor if necessary, sends the speech in real time, and returns when all of it is sent. The client
     * keeps the floor.
     */
    public void talk(Audio speech) {
        thread.complete(() -> modes.current().media().talk(speech));
    }

    /**
     * Starts to {@link #talk} and returns at once. The future completes on the client's thread, and fails if the speech
     * is interrupted.
     */
    public CompletableFuture<Void> startTalking(Audio speech) {
        return thread.get(() -> modes.current().media().talk(speech));
    }

    public void hold() {
        thread.run(() -> modes.network().handset().speaking().hold(true));
    }

    public void resume() {
        thread.run(() -> modes.network().handset().speaking().hold(false));
    }

    /** Ends, cancels or rejects the call, and waits up to 1 s for the response to a BYE. Does nothing if it has ended. */
    public void hangup() {
        thread.complete(() -> modes.current().hangUp());
    }

    /** Upgrades the connected call to an emergency call, with or without an emergency alert. */
    public void emergency(boolean alert) {
        thread.run(() -> modes.current().emergency(alert));
    }

    public void cancelEmergency() {
        thread.run(() -> modes.current().cancelEmergency());
    }

    /** Sets the location that later emergency alerts report. */
    public void setLocation(Position position) {
        thread.run(() -> services().emergency().locate(position));
    }

    public void activateAlias(String alias) {
        aliasCommand(Aliases.Verb.ACTIVATE, names.alias(alias));
    }

    public void deactivateAlias(String alias) {
        aliasCommand(Aliases.Verb.DEACTIVATE, names.alias(alias));
    }

    /** Activates a functional alias even if another user holds it. */
    public void takeOverAlias(String alias) {
        aliasCommand(Aliases.Verb.TAKE_OVER, names.alias(alias));
    }

    /** Requests the list of active functional aliases, which arrives as an {@code aliases} event. */
    public void aliasStatus() {
        aliasCommand(Aliases.Verb.STATUS, "");
    }

    private void aliasCommand(Aliases.Verb verb, String alias) {
        thread.run(() -> services().aliases().ask(verb, alias));
    }

    /**
     * Starts an unannounced transfer of the other party to the target. The call continues until the target has
     * answered.
     */
    public void transfer(String target) {
        Target to = names.target(target);
        thread.run(() -> services().transfer().transfer(to));
    }

    /** Holds the call and calls the target. If that call ends without {@link #completeTransfer}, the first is resumed. */
    public void consult(String target, CallOption... options) {
        CallRequest request = CallRequest.to(names.target(target), options);
        thread.run(() -> services().transfer().consult(request));
    }

    public void completeTransfer() {
        thread.run(() -> services().transfer().complete());
    }

    /** Forwards the ringing call. */
    public void forward(String target) {
        Target to = names.target(target);
        thread.run(() -> services().forwarding().forward(to));
    }

    /** Sets call forwarding at the server. {@code after} is the no-answer timeout, or null for the server's default. */
    public void setForwarding(Forwarding.When when, String target, @Nullable Duration after) {
        Target to = names.target(target);
        thread.run(() -> services().forwarding().set(when, to, after));
    }

    /** Clears call forwarding for one condition, or for all conditions if {@code when} is null. */
    public void clearForwarding(Forwarding.@Nullable When when) {
        thread.run(() -> services().forwarding().set(when, null, null));
    }

    public void requestCallBack(String user, CallBack.Urgency urgency) {
        String to = names.user(user);
        thread.run(() -> services().callBack().request(to, urgency));
    }

    public void cancelCallBack(String user) {
        String to = names.user(user);
        thread.run(() -> services().callBack().cancel(to));
    }

    /** Calls the user with the most urgent call-back request. */
    public void returnCallBack() {
        thread.run(() -> services().callBack().returnCall());
    }

    /**
     * Requests a remotely initiated call from {@code user} to {@code callee}. {@code notify} says whether that user is
     * notified of the request.
     */
    public void remoteCall(String user, String callee, boolean notify) {
        String from = names.user(user);
        String to = names.user(callee);
        thread.run(() -> services().remoteCall().request(from, to, notify));
    }

    /**
     * Sets up a pre-established session, and sets it up again whenever it is lost. Calls use it after the
     * {@code session-ready} event.
     */
    public void startSession() {
        PreEstablished.preload();
        thread.run(() -> services().session().start());
    }

    public void endSession() {
        thread.run(() -> services().session().end());
    }

    /**
     * Waits for an event, which is written as in a script's {@code expect} command: {@code "connected"},
     * {@code "ended 403/159"} or {@code "incoming alice 2s"}.
     */
    public Event expect(String event) {
        return expect(Expectation.parse(event));
    }

    /**
     * Returns the first matching event after the previous match, and waits for it if necessary. Throws
     * {@link ClientException} on timeout.
     */
    public Event expect(Expectation expectation) {
        return log.expect(expectation);
    }

    /** Returns the events so far, whether matched or not. At least the last 10,000 are kept. */
    public List<Event> events() {
        return log.all();
    }

    public Event status() {
        return thread.get(() -> modes.current().status());
    }

    /**
     * Returns and clears the audio received since the previous call. A talk burst is complete after its
     * {@code speech-ended} event.
     */
    public Audio heard() {
        return thread.get(() -> {
            Audio all = Audio.joined(heard);
            heard.clear();
            return all;
        });
    }

    /**
     * Hangs up, logs off, deregisters and closes the sockets. If the server does not respond, this takes less than 3 s.
     */
    @Override
    public void close() {
        modes.close();
        log.close();
    }

    private Services services() {
        return modes.network().services();
    }
}
