package org.mcptt.client;

import java.io.IOException;
import java.net.DatagramSocket;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.mcptt.client.offnetwork.Profile;
import org.mcptt.client.socket.ClientLoop;
import org.mcptt.sip.testing.FakeClock;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Addresses;

/** Tests a complete client, with a real thread and socket but a fake clock, against a server that never responds. */
class SilentServerTest {
    private record FakeTimeScheduler(Scheduler thread, FakeClock clock) implements Scheduler {
        @Override
        public Instant now() {
            return clock.now();
        }

        @Override
        public long nanoTime() {
            return clock.nanoTime();
        }

        @Override
        public Timer schedule(Duration delay, Runnable task) {
            return clock.schedule(delay, task);
        }

        @Override
        public void execute(Runnable task) {
            thread.execute(task);
        }

        @Override
        public void dispatch(Runnable task) {
            thread.dispatch(task);
        }
    }

    @Test
    void aCallThatTheServerLeavesUnansweredBringsTheOffer() throws IOException {
        FakeClock clock = new FakeClock();
        try (DatagramSocket silent = new DatagramSocket(0, Addresses.parse("127.0.0.1"));
                ClientLoop loop = new ClientLoop()) {
            ClientBuilder settings = McpttClient.builder()
                    .user("alice")
                    .server("udp://127.0.0.1:" + silent.getLocalPort())
                    .loop(loop)
                    .direct(direct -> direct.profile(Profile.UNRESTRICTED));
            settings.clock = thread -> new FakeTimeScheduler(thread, clock);
            try (McpttClient alice = settings.build()) {
                alice.call("bob");
                loop.scheduler().execute(() -> clock.elapseSeconds(5));
                alice.expect("ended 408");
                alice.expect("direct-offered");
            }
        }
    }
}
