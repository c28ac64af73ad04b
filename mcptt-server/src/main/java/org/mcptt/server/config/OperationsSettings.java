package org.mcptt.server.config;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.mcptt.input.YamlNode;
import org.mcptt.sip.netty.Tls;
import org.mcptt.sip.transport.Addresses;

/**
 * The settings for operating the server, as opposed to those for serving calls.
 * @param file the configuration file, which a reload reads again
 * @param store the SQLite file
 * @param traceBytes the memory for message traces; 0 turns tracing off
 */
public record OperationsSettings(
        Path file,
        Located<Path> store,
        Optional<Located<Admin>> admin,
        Duration keepRecords,
        int traceBytes,
        Duration drainGrace,
        LogFormat logFormat) {
    /** The settings of the admin API's HTTP listener. */
    public record Admin(InetSocketAddress address, Optional<String> token, Optional<Tls.Identity> identity) {
        /** Leaves out the token, so that it is never printed. */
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

    /** Reads only these settings, so that an error elsewhere in the file does not stop the admin commands. */
    public static OperationsSettings read(Path file) {
        return OperationsReader.read(YamlNode.read(file));
    }
}
