package org.mcptt.floor.ice;

import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.slf4j.bridge.SLF4JBridgeHandler;

/** What must be set before any ice4j class loads. It refers to none itself. */
public final class Ice4jSettings {
    /** Held because java.util.logging forgets the settings of a logger that nobody refers to. */
    private static final List<Logger> LOGGERS = new ArrayList<>();

    private Ice4jSettings() {}

    /** Turns off ice4j's probe of the AWS metadata address, and sends its warnings, and no more, to SLF4J. */
    public static synchronized void apply() {
        if (!LOGGERS.isEmpty()) {
            return;
        }
        System.setProperty("ice4j.harvest.mapping.aws.enabled", "false");
        System.setProperty("org.ice4j.ice.harvest.DISABLE_AWS_HARVESTER", "true");
        // JitsiConfig logs under its simple name.
        for (String name : List.of("org.ice4j", "org.jitsi", "JitsiConfig")) {
            Logger logger = Logger.getLogger(name);
            logger.setLevel(Level.WARNING);
            logger.setUseParentHandlers(false);
            logger.addHandler(new SLF4JBridgeHandler());
            LOGGERS.add(logger);
        }
    }
}
