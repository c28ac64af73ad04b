package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mcptt.client.FakeDirectNetwork.DirectClient;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.media.CallMedia;

/**
 * Checks that two direct-mode handsets converge on the same call and floor state after seeded packet loss, duplication
 * and reordering. A failure names its seed.
 */
class AgreementTest {
    private static final int SEEDS = Integer.getInteger("mcptt.seeds", 300);
    private static final Audio SHORT_SPEECH = Audio.tone(440, Duration.ofMillis(200));
    private static final Audio LONG_SPEECH = Audio.tone(440, Duration.ofMillis(2500));

    private FakeDirectNetwork network;
    private Random random;
    private List<DirectClient> both;
    private String seed;

    private void begin(int number) {
        seed = "seed " + number;
        network = new FakeDirectNetwork(number);
        random = new Random(number * 7919L);
        both = Stream.of("alice", "bob")
                .map(name ->
                        network.addClient(name, FakeDirectNetwork.withAllPeers().queueing(random.nextBoolean())))
                .toList();
    }

    /** Drops up to half of all packets, duplicates a fifth, and delays each by up to 150 ms. */
    private void impairNetwork() {
        double loss = random.nextInt(6) / 10.0;
        int jitter = 1 + random.nextInt(150);
        network.deliveryDelays = packet -> Stream.generate(() -> Duration.ofMillis(1 + random.nextInt(jitter)))
                .limit(random.nextDouble() < loss ? 0 : random.nextInt(5) == 0 ? 2 : 1)
                .toList();
    }

    private void restoreNetwork() {
        network.drop(any -> false);
    }

    /** Runs a command that may be refused in the current state. A refusal must have a message. */
    private static void attempt(Runnable command) {
        try {
            command.run();
        } catch (ClientException refused) {
            assertThat(refused.getMessage()).isNotBlank();
        }
    }

    private void call(DirectClient caller) {
        attempt(() -> caller.call(
                caller == both.get(0) ? "bob" : "alice", random.nextBoolean() ? CallOption.AUTO : CallOption.MANUAL));
    }

    private void useFloor(DirectClient user) {
        attempt(() -> {
            CallMedia media = user.handset.media();
            switch (random.nextInt(4)) {
                case 0 -> media.press(random.nextInt(2));
                case 1 -> {
                    var unused = media.talk(SHORT_SPEECH);
                }
                default -> media.release();
            }
        });
    }

    private void randomAction(DirectClient user) {
        switch (random.nextInt(9)) {
            case 0, 1 -> call(user);
            case 2, 3 -> attempt(user.handset::answer);
            case 4 -> attempt(user::hangUpAndAssertDone);
            case 5 -> attempt(() -> user.handset.emergency(false));
            case 6 -> attempt(user.handset::cancelEmergency);
            default -> useFloor(user);
        }
    }

    /** Each step is taken by one user, or by both at once. */
    private void act(int steps, Consumer<DirectClient> action) {
        for (int i = 0; i < steps; i++) {
            (random.nextBoolean() ? both : List.of(both.get(random.nextInt(2)))).forEach(action);
            network.clock.elapse(Duration.ofMillis(random.nextInt(400)));
        }
    }

    private List<String> statuses(String key) {
        return both.stream().map(user -> user.status(key)).toList();
    }

    /** Returns the floor holder according to each user's latest floor event. */
    private List<String> shownHolders() {
        return both.stream()
                .map(user -> user.log.stream()
                        .map(event -> switch (event.type()) {
                            case FLOOR_GRANTED -> user.status("user");
                            case FLOOR_TAKEN -> event.get("talker");
                            case FLOOR_IDLE -> "nobody";
                            default -> "";
                        })
                        .filter(holder -> !holder.isEmpty())
                        .reduce((older, newer) -> newer)
                        .orElseThrow())
                .toList();
    }

    @Test
    void theyComeToAgreeOnTheCall() {
        Map<String, Integer> outcomes = new HashMap<>();
        for (int number = 0; number < SEEDS; number++) {
            begin(number);
            impairNetwork();
            both.forEach(this::call);
            act(random.nextInt(12), this::randomAction);
            restoreNetwork();
            network.clock.elapseSeconds(36);

            assertThat(statuses("state")).as(seed).isIn(List.of("idle", "idle"), List.of("connected", "connected"));
            outcomes.merge(statuses("state").get(0), 1, Integer::sum);
            if (statuses("state").contains("connected")) {
                assertThat(shownHolders()).as(seed).containsOnly("nobody");
                network.clock.elapseSeconds(180);
                assertThat(statuses("emergency")).as(seed).containsOnly("");
                both.get(number % 2).hangUpAndAssertDone();
            }
            network.clock.elapseSeconds(2);
            assertThat(network.openPorts()).as(seed).isEqualTo(4);
            assertThat(network.clock.timers()).as(seed).isZero();
        }
        assertThat(outcomes.values()).hasSize(2).allMatch(count -> count > SEEDS / 5);
    }

    /**
     * A user who believes that they have the floor keeps talking, so that the silence timer cannot resolve the
     * conflict.
     */
    @Test
    void theyComeToAgreeOnOneTalker() {
        int bothHeld = 0;
        for (int number = 0; number < SEEDS; number++) {
            begin(number);
            both.get(0).call("bob", CallOption.AUTO);
            network.clock.elapseSeconds(0.1);
            impairNetwork();
            act(random.nextInt(15), this::useFloor);
            both.forEach(user -> user.handset.media().release());
            network.clock.elapse(Duration.ofMillis(random.nextInt(300)));
            both.forEach(user -> {
                var unused = user.handset.media().talk(LONG_SPEECH);
            });
            network.clock.elapseSeconds(0.3);
            bothHeld += statuses("floor").equals(List.of("has-permission", "has-permission")) ? 1 : 0;
            restoreNetwork();
            network.clock.elapseSeconds(2);

            assertThat(statuses("floor"))
                    .as(seed)
                    .filteredOn("has-permission"::equals)
                    .hasSizeLessThan(2);
            if (statuses("floor").contains("has-permission")) {
                assertThat(shownHolders())
                        .as(seed)
                        .containsOnly(both.get(statuses("floor").indexOf("has-permission"))
                                .status("user"));
            }
            network.clock.elapseSeconds(20);
            assertThat(shownHolders()).as(seed).containsOnly("nobody");
            both.get(1).handset.media().press(0);
            network.clock.elapseSeconds(0.1);
            assertThat(shownHolders()).as(seed).containsOnly(HandsetFixture.id("bob"));
        }
        assertThat(bothHeld).as("runs that had two talkers to settle").isPositive();
    }
}
