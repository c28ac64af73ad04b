package org.mcptt.floor.ice;

import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.slf4j.bridge.SLF4JBridgeHandler;

/** Applies the settings that ice4j needs before any of its classes load. This class refers to none of them. */
public final class Ice4jSettings {
    /** The loggers are kept here because java.util.logging forgets the settings of an unreferenced logger. */
    private static final List<Logger> LOGGERS = new ArrayList<>();

    private Ice4jSettings() {}

    /** Turns off ice4j's probe of the AWS metadata address, and routes only its warnings and errors to SLF4J. */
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
