package org.mcptt.server.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * A kind of file that an admin command saves. A command overwrites only a file of the same kind, which it recognises by
 * the file's header.
 */
enum AdminFile {
    /** The header has "SQLite format 3", no write-ahead log (a store in use has one), and the application ID "MCPT". */
    BACKUP("a backup", "53514c69746520666f726d6174203300.{4}0101.{96}4d435054"),
    /** The header is pcap's, in either byte order and either timestamp precision, or pcapng's. */
    PCAP("a pcap file", "a1b2c3d4|d4c3b2a1|a1b23c4d|4d3cb2a1|0a0d0d0a");

    private static final int HEADER_OCTETS = 100;

    private final String kind;
    private final Pattern start;

    AdminFile(String kind, String startInHex) {
        this.kind = kind;
        this.start = Pattern.compile(startInHex);
    }

    /** Throws {@link AdminFailure} if saving would overwrite anything but a file of this kind. */
    void requireReplaceable(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new AdminFailure(2, file + " is a folder; name a file in it");
        }
        if (!Files.exists(file)) {
            return;
        }
        // The lock file identifies a store even with --url, when we have no configuration that names it.
        if (Files.exists(Path.of(file.toRealPath() + ".lock"))) {
            throw new AdminFailure(2, file + " is a server's store; name another file");
        }
        if (!Files.isRegularFile(file) || !start.matcher(headerOf(file)).lookingAt()) {
            throw new AdminFailure(2, file + " exists and is not " + kind + "; name another file");
        }
    }

    private static String headerOf(Path file) throws IOException {
        try (InputStream content = Files.newInputStream(file)) {
            return HexFormat.of().formatHex(content.readNBytes(HEADER_OCTETS));
        }
    }
}
