package org.mcptt.sip.transport;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** A SIP transport protocol, named as in the Via header. */
public enum Transport {
    UDP,
    TCP,
    TLS;

    public static Optional<Transport> named(String name) {
        return Arrays.stream(values())
                .filter(transport -> transport.name().equalsIgnoreCase(name))
                .findFirst();
    }

    public boolean isReliable() {
        return this != UDP;
    }

    public int defaultPort() {
        return this == TLS ? 5061 : 5060;
    }

    /** Returns the name as written in a URI's transport parameter. */
    public String parameter() {
        return name().toLowerCase(Locale.ROOT);
    }
}
