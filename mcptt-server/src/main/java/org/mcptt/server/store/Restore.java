package org.mcptt.server.store;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Replaces the store of a stopped server with a backup. */
public final class Restore {
    private static final String TEMPORARY = "[.]restoring(-wal|-shm|-journal)?";

    private static final String SQLITE = "SQLite format 3\0";
    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private Restore() {}

    /**
     * Restores the backup, and returns the folder to which the old store was moved, if there was one. Throws
     * {@link StoreException}.
     */
    public static Optional<Path> run(Path backup, Path store) {
        if (!Files.isRegularFile(backup)) {
            throw new StoreException(backup + (Files.exists(backup) ? " is not a backup" : " does not exist"));
        }
        try (StoreFile file =
                new StoreFile(store, "a server has the store " + store + " open; stop the server first")) {
            requireDatabase(backup);
            Path fresh = file.beside(".restoring");
            try {
                file.deleteBeside(TEMPORARY);
                copyWithLog(backup, fresh);
                verify(fresh, backup);
                try (FileChannel written = FileChannel.open(fresh, StandardOpenOption.WRITE)) {
                    written.force(true);
                }
                Optional<Path> old = moveOldStore(file);
                Files.move(fresh, file.path);
                return old;
            } finally {
                file.deleteBeside(TEMPORARY);
            }
        } catch (IOException | SQLException e) {
            throw new StoreException("cannot restore " + backup, e);
        }
    }

    private static void requireDatabase(Path backup) throws IOException {
        try (var content = Files.newInputStream(backup)) {
            if (!new String(content.readNBytes(SQLITE.length()), US_ASCII).equals(SQLITE)) {
                throw new StoreException(backup + " is not a backup");
            }
        }
    }

    /**
     * Copies the backup with its write-ahead log, which has the latest changes if the backup is the store of a crashed
     * server. File permissions are not copied.
     */
    private static void copyWithLog(Path backup, Path copy) throws IOException, SQLException {
        for (String suffix : List.of("", "-wal")) {
            Path part = Path.of(backup + suffix);
            if (Files.exists(part)) {
                try (var content = Files.newInputStream(part)) {
                    Files.copy(content, Path.of(copy + suffix));
                }
            }
        }
        StoreFile.checkpoint(copy);
    }

    private static void verify(Path copy, Path name) throws SQLException {
        try (Connection connection = StoreFile.read(copy);
                Sql sql = new Sql(connection)) {
            if (Schema.versionOf(connection, name) == 0) {
                throw new StoreException(name + " is empty");
            }
            sql.query("PRAGMA integrity_check(1)", row -> {
                if (!row.getString(1).equals("ok")) {
                    throw new StoreException(name + " is damaged: " + row.getString(1));
                }
            });
        }
    }

    /** Moves the old store to a dated folder, with its write-ahead log, which SQLite would else apply to the backup. */
    private static Optional<Path> moveOldStore(StoreFile file) throws IOException {
        List<Path> parts = Stream.of("-shm", "-wal", "")
                .map(file::beside)
                .filter(Files::exists)
                .toList();
        if (parts.isEmpty()) {
            return Optional.empty();
        }
        String name = "before-restore-" + STAMP.format(Instant.now());
        Path folder = file.path.resolveSibling(name);
        for (int number = 2; Files.exists(folder); number++) {
            folder = file.path.resolveSibling(name + "-" + number);
        }
        StoreFile.createFolder(folder);
        for (Path part : parts) {
            Files.move(part, folder.resolve(part.getFileName()));
        }
        return Optional.of(folder);
    }
}
