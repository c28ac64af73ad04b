package org.mcptt.client.soak;

import java.util.concurrent.Semaphore;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.McpttClient;
import org.mcptt.client.socket.ClientLoop;

/** A registered handset to which things can happen. */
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

    /** It keeps its ports and says nothing. When closed it comes back, and answers all that came, much too late. */
    void freeze() {
        loop.scheduler().execute(unfreeze::acquireUninterruptibly);
    }

    /** Its sockets close, with no BYE and no deregistration. */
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
