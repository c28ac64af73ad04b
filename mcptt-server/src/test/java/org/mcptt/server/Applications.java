package org.mcptt.server;

import java.util.List;
import java.util.function.Consumer;
import org.mcptt.server.admin.AdminControls;
import org.mcptt.server.call.CallRecord;
import org.mcptt.server.config.Config;
import org.mcptt.server.media.MediaPlane;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Network;

/** Lets tests in other packages run the whole service on fakes. */
public final class Applications {
    private Applications() {}

    /** Starts the application with empty tables. */
    public static AdminControls start(
            Config config, Network network, List<Scheduler> threads, MediaPlane media, Consumer<CallRecord> records) {
        Tables tables = new Tables(new FakeTable<>(), new FakeTable<>(), new FakeTable<>());
        return new Application(config, network, threads, media, tables, records).controls();
    }
}
