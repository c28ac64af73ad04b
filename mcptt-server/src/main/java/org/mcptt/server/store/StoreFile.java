package org.mcptt.server.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.regex.Pattern;
import org.sqlite.SQLiteConfig;

/** Locks the store's file against other processes for as long as it is open, and opens connections to it. */
final class StoreFile implements AutoCloseable {
    final Path path;
    private final FileChannel lock;

    /** Takes the lock, or throws {@link StoreException}. */
    StoreFile(Path path) {
        this(path, "another server has the store " + path + " open; give each server a data folder of its own");
    }

    /** Takes the lock, or throws {@link StoreException} with the message {@code ifInUse} if a server holds it. */
    StoreFile(Path path, String ifInUse) {
        this.path = path.toAbsolutePath();
        try {
            createFolder(requireNonNull(this.path.getParent()));
            lock = FileChannel.open(beside(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new StoreException("cannot create the store " + path, e);
        }
        if (!tryLock()) {
            close();
            throw new StoreException(ifInUse);
        }
    }

    static Connection read(Path file) throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        return config.createConnection(url(file));
    }

    /** Checkpoints a database: moves the content of its write-ahead log into the main file. */
    static void checkpoint(Path file) throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.setJournalMode(SQLiteConfig.JournalMode.DELETE);
        config.createConnection(url(file)).close();
    }

    /** Opens a connection for writing, on which a commit returns only once it has been synced to the disk. */
    Connection write() throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.setJournalMode(SQLiteConfig.JournalMode.WAL);
        config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        // On macOS, a plain sync leaves the data in the drive's cache.
        config.enableFullSync(true);
        config.setJournalSizeLimit(16 << 20);
        config.setGetGeneratedKeys(false);
        return config.createConnection(url(path));
    }

    /** Reads the schema version on a read-only connection, so that a store which is refused stays unchanged. */
    int version() throws SQLException {
        if (!Files.exists(path)) {
            return 0;
        }
        try (Connection database = read(path)) {
            return Schema.versionOf(database, path);
        }
    }

    Path beside(String suffix) {
        return path.resolveSibling(path.getFileName() + suffix);
    }

    /** Deletes the temporary files whose suffix matches the pattern. */
    void deleteBeside(String suffix) throws IOException {
        String name = Pattern.quote(path.getFileName().toString()) + suffix;
        try (var found = Files.newDirectoryStream(
                requireNonNull(path.getParent()),
                file -> file.getFileName().toString().matches(name))) {
            for (Path file : found) {
                Files.deleteIfExists(file);
            }
        }
    }

    @Override
    public void close() {
        try {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private boolean tryLock() {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        } catch (IOException e) {
            close();
            throw new StoreException("cannot lock the store " + path, e);
        }
    }

    /** Uses a file URI, because the driver reads a question mark in a plain file name as the start of options. */
    private static String url(Path file) {
        return "jdbc:sqlite:" + file.toAbsolutePath().toUri();
    }

    /** Creates a folder that only the server's own user can open, because the store shows who called whom. */
    static void createFolder(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
            if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
            }
        }
    }
}
