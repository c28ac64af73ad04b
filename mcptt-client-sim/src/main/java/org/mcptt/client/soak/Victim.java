package org.mcptt.client.soak;

import java.util.concurrent.Semaphore;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.McpttClient;
import org.mcptt.client.socket.ClientLoop;

/** A registered handset to which things can happen. */
final class Victim implements AutoCloseable {
    final McpttClient client;
    private final ClientLoop loop = new ClientLoop();
    private final Semaphore coverage = new Semaphore(0);
    private boolean crashed;

    Victim(ClientBuilder settings) {
        try {
            client = settings.loop(loop).speaker(unheard -> {}).start();
        } catch (RuntimeException e) {
            loop.close();
            throw e;
        }
    }

    /** It keeps its ports and says nothing. When closed it comes back, and answers all that came, much too late. */
    void vanish() {
        loop.scheduler().execute(coverage::acquireUninterruptibly);
    }

    /** Its sockets close, with no BYE and no deregistration. */
    void crash() {
        crashed = true;
        loop.close();
    }

    @Override
    public void close() {
        coverage.release();
        if (!crashed) {
            client.close();
            loop.close();
        }
    }
}
