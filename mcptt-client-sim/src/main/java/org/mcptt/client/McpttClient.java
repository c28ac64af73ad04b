package org.mcptt.client;

import static java.util.Objects.requireNonNullElse;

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
 * A simulated handset. Any thread may use it. A command that cannot be carried out throws {@link ClientException}; what
 * comes of one that can is told in events.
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

    /** The MCPTT ID. */
    public String id() {
        return id;
    }

    /** Returns once the client is registered and its setting published. From then on it keeps itself so. */
    public void register() {
        modes.attach();
    }

    /** Leaves the server for direct mode, or returns to it. Any call is hung up. */
    public void setOffNetwork(boolean on) {
        modes.enter(on);
        modes.attach();
    }

    /** Off the network, solicits a user. {@code discovered} or {@code unreachable} follows. */
    public void discover(String user) {
        String wanted = names.user(user);
        thread.run(() -> modes.direct().discoverUser(wanted));
    }

    /** As {@link #discover}, for every member of a discovery group; null for all of the profile's groups. */
    public void discoverGroup(@Nullable String group) {
        thread.run(() -> modes.direct().discoverGroup(group));
    }

    /** Returns once the server has the new setting. */
    public void setAnswerMode(AnswerMode setting) {
        thread.complete(() -> modes.current().setAnswerMode(setting));
    }

    /**
     * Starts a call. Here and below a user is an MCPTT ID or a name in the client's domain, and a target is a user or
     * {@code alias:NAME}.
     *
     * @param callee a target; or several users with commas between them, of whom the first to answer gets the call
     */
    public void call(String callee, CallOption... options) {
        callAs(null, callee, options);
    }

    /** As {@link #call}, showing the callee a functional alias that this user has activated. */
    public void callAs(@Nullable String alias, String callee, CallOption... options) {
        CallRequest request = names.call(callee, alias, options);
        thread.run(() -> modes.current().call(request));
    }

    public void answer() {
        thread.run(() -> modes.current().answer());
    }

    /** 480 with warning 110. */
    public void reject() {
        thread.run(() -> modes.current().reject(true));
    }

    /** A bare 480. */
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

    /** Gives the floor back. Does nothing if the call has ended. */
    public void release() {
        thread.run(() -> modes.current().mediaUnlessEnded().ifPresent(CallMedia::release));
    }

    /** Gets the floor if need be, sends the speech in real time, and returns when it is sent. The floor is kept. */
    public void talk(Audio speech) {
        thread.complete(() -> modes.current().media().talk(speech));
    }

    /** As {@link #talk}, but returns at once. The result is completed on the client's thread, and fails if the speech is cut short. */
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

    /** Makes the connected call an emergency. */
    public void emergency(boolean alert) {
        thread.run(() -> modes.current().emergency(alert));
    }

    public void cancelEmergency() {
        thread.run(() -> modes.current().cancelEmergency());
    }

    /** What later alerts report. */
    public void setLocation(Position position) {
        thread.run(() -> services().emergency().locate(position));
    }

    public void activateAlias(String alias) {
        aliasCommand(Aliases.Verb.ACTIVATE, names.alias(alias));
    }

    public void deactivateAlias(String alias) {
        aliasCommand(Aliases.Verb.DEACTIVATE, names.alias(alias));
    }

    /** Activates it, though another user holds it. */
    public void takeOverAlias(String alias) {
        aliasCommand(Aliases.Verb.TAKE_OVER, names.alias(alias));
    }

    /** An {@code aliases} event follows. */
    public void aliasStatus() {
        aliasCommand(Aliases.Verb.STATUS, "");
    }

    private void aliasCommand(Aliases.Verb verb, String alias) {
        thread.run(() -> services().aliases().ask(verb, alias));
    }

    /** Hands the other party to the target, unannounced. The call goes on until the target has answered. */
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

    /** {@code after} is for calls that are not answered; null leaves it to the server. */
    public void setForwarding(Forwarding.When when, String target, @Nullable Duration after) {
        Target to = names.target(target);
        thread.run(() -> services().forwarding().set(when, to, after));
    }

    /** Null clears every case. */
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

    /** Calls the most urgent of those who asked to be called back. */
    public void returnCallBack() {
        thread.run(() -> services().callBack().returnCall());
    }

    /** Makes the user's handset call the callee. {@code notify} is whether it shows that it was told to. */
    public void remoteCall(String user, String callee, boolean notify) {
        String from = names.user(user);
        String to = names.user(callee);
        thread.run(() -> services().remoteCall().request(from, to, notify));
    }

    /** Sets up a pre-established session, and another whenever that is lost. Calls use it after {@code session-ready}. */
    public void startSession() {
        PreEstablished.preload();
        thread.run(() -> services().session().start());
    }

    public void endSession() {
        thread.run(() -> services().session().end());
    }

    /** As a script's {@code expect}: {@code "connected"}, {@code "ended 403/159"}, {@code "incoming alice 2s"}. */
    public Event expect(String event) {
        return expect(Expectation.parse(event));
    }

    /** The first matching event since the last one that matched, waited for if need be. */
    public Event expect(Expectation expectation) {
        return log.expect(expectation);
    }

    /** The events so far, matched or not: at least the last 10,000. */
    public List<Event> events() {
        return log.all();
    }

    public Event status() {
        return thread.get(() -> modes.current().status());
    }

    /** Takes what was heard since the last time. A burst is all there after its {@code speech-ended}. */
    public Audio heard() {
        return thread.get(() -> {
            Audio all = Audio.joined(heard);
            heard.clear();
            return all;
        });
    }

    /** Hangs up, logs off, deregisters and closes the sockets. A silent server holds this up for under 3 s. */
    @Override
    public void close() {
        modes.close();
        log.close();
    }

    private Services services() {
        return modes.network().services();
    }
}
