package org.mcptt.client.soak;

import java.util.concurrent.Semaphore;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.McpttClient;
import org.mcptt.client.socket.ClientLoop;

/** Wraps a registered client that the soak test can freeze or crash. */
final class SoakClient implements AutoCloseable {
    final McpttClient client;
    private final ClientLoop loop = new ClientLoop();
    private final Semaphore unfreeze = new Semaphore(0);
    private boolean crashed;

    SoakClient(ClientBuilder settings) {
        try {
            client = settings.loop(loop).speaker(ignored -> {}).start();
        } catch (RuntimeException e) {
            loop.close();
            throw e;
        }
    }

    /**
     * Blocks the client's thread, which simulates a loss of coverage: the ports stay open but nothing is sent. On
     * {@link #close}, the client resumes and responds late to everything that it received.
     */
    void freeze() {
        loop.scheduler().execute(unfreeze::acquireUninterruptibly);
    }

    /** Closes the client's sockets without a BYE or a deregistration. */
    void crash() {
        crashed = true;
        loop.close();
    }

    @Override
    public void close() {
        unfreeze.release();
        if (!crashed) {
            client.close();
            loop.close();
        }
    }
}
