package org.mcptt.client.soak;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.call.CallOption;

/**
 * Lists the soak test's abnormal calls. Each has its own two users, and checks that the remaining party sees the call
 * end.
 */
enum FaultScenario {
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
        callee.freeze();
        caller.client.expect("ended 480 1m");
    }),
    VANISHES_TALKING((caller, callee) -> {
        talk(caller, callee);
        caller.freeze();
        callee.client.expect("ended 1m");
    }),
    VANISHES_WITHOUT_FLOOR((caller, callee) -> {
        talk(caller, callee, CallOption.NO_FLOOR);
        callee.freeze();
        caller.client.expect("ended 2m");
    }),
    VANISHES_IN_SESSION((caller, callee) -> {
        caller.client.startSession();
        caller.client.expect("session-ready");
        talk(caller, callee);
        caller.freeze();
        callee.client.expect("ended 1m");
    }),
    CRASHES((caller, callee) -> {
        talk(caller, callee);
        caller.crash();
        callee.client.hangup();
        callee.client.expect("ended");
    });

    @SuppressWarnings("ImmutableEnumChecker") // The lambdas capture no state.
    private final BiConsumer<SoakClient, SoakClient> steps;

    FaultScenario(BiConsumer<SoakClient, SoakClient> steps) {
        this.steps = steps;
    }

    List<String> users() {
        return List.of(this + "-caller", this + "-callee");
    }

    void run(ServerUnderTest server, String scheme) {
        try (SoakClient caller = new SoakClient(server.handset(scheme).user(users().get(0)));
                SoakClient callee = new SoakClient(server.handset(scheme).user(users().get(1)))) {
            steps.accept(caller, callee);
        }
    }

    private static void ring(SoakClient caller, SoakClient callee) {
        caller.client.call(callee.client.id(), CallOption.MANUAL);
        caller.client.expect("ringing");
        callee.client.expect("incoming");
    }

    private static void talk(SoakClient caller, SoakClient callee, CallOption... options) {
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
