package org.mcptt.server.config;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.mcptt.input.YamlNode;
import org.mcptt.sip.netty.Tls;
import org.mcptt.sip.transport.Addresses;

/**
 * What the configuration says about running the server, as opposed to serving calls.
 *
 * @param file the configuration's own, to read again
 * @param store the SQLite file
 * @param traceBytes 0 turns traces off
 */
public record OperationsSettings(
        Path file,
        Located<Path> store,
        Optional<Located<Admin>> admin,
        Duration keepRecords,
        int traceBytes,
        Duration drainGrace,
        LogFormat logFormat) {
    /** The HTTP listener. */
    public record Admin(InetSocketAddress address, Optional<String> token, Optional<Tls.Identity> identity) {
        /** Leaves out the token. */
        @Override
        public String toString() {
            return (identity.isPresent() ? "https://" : "http://") + Addresses.text(address);
        }
    }

    /** How a log line is written. */
    public enum LogFormat {
        TEXT,
        JSON
    }

    /** Reads no more of the configuration than this, so that a mistake elsewhere does not keep the operator out. */
    public static OperationsSettings read(Path file) {
        return OperationsReader.read(YamlNode.read(file));
    }
}
