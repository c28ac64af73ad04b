package org.mcptt.client.soak;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.call.CallOption;

/** A call that goes wrong, between two users who have no other. The server must tell whoever is still there. */
enum Mishap {
    CANCELLED((caller, callee) -> {
        ring(caller, callee);
        caller.client.hangup();
        caller.client.expect("ended");
        callee.client.expect("ended cancelled");
    }),
    REJECTED((caller, callee) -> {
        ring(caller, callee);
        callee.client.reject();
        caller.client.expect("ended 480/110");
    }),
    VANISHES_RINGING((caller, callee) -> {
        ring(caller, callee);
        callee.vanish();
        caller.client.expect("ended 480 1m");
    }),
    VANISHES_TALKING((caller, callee) -> {
        talk(caller, callee);
        caller.vanish();
        callee.client.expect("ended 1m");
    }),
    VANISHES_WITHOUT_FLOOR((caller, callee) -> {
        talk(caller, callee, CallOption.NO_FLOOR);
        callee.vanish();
        caller.client.expect("ended 2m");
    }),
    VANISHES_IN_SESSION((caller, callee) -> {
        caller.client.startSession();
        caller.client.expect("session-ready");
        talk(caller, callee);
        caller.vanish();
        callee.client.expect("ended 1m");
    }),
    CRASHES((caller, callee) -> {
        talk(caller, callee);
        caller.crash();
        callee.client.hangup();
        callee.client.expect("ended");
    });

    @SuppressWarnings("ImmutableEnumChecker") // They capture nothing.
    private final BiConsumer<Victim, Victim> story;

    Mishap(BiConsumer<Victim, Victim> story) {
        this.story = story;
    }

    List<String> users() {
        return List.of(this + "-caller", this + "-callee");
    }

    void play(Subject server, String scheme) {
        try (Victim caller = new Victim(server.handset(scheme).user(users().get(0)));
                Victim callee = new Victim(server.handset(scheme).user(users().get(1)))) {
            story.accept(caller, callee);
        }
    }

    private static void ring(Victim caller, Victim callee) {
        caller.client.call(callee.client.id(), CallOption.MANUAL);
        caller.client.expect("ringing");
        callee.client.expect("incoming");
    }

    private static void talk(Victim caller, Victim callee, CallOption... options) {
        caller.client.call(callee.client.id(), options);
        callee.client.expect("incoming");
        callee.client.answer();
        caller.client.expect("connected");
        caller.client.talk(Audio.tone(440, Duration.ofMillis(200)));
        callee.client.expect("speech");
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
