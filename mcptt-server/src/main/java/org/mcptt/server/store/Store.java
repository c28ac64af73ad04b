package org.mcptt.server.store;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.server.cdr.CallSummary;
import org.mcptt.server.cdr.RecordQuery;
import org.mcptt.server.identity.profile.ForwardingRules;
import org.mcptt.server.identity.registry.RegistrationRecord;
import org.mcptt.server.support.Table;
import org.mcptt.sip.message.Tokens;

/**
 * The server's persistent state, in one SQLite file. Methods that read block and throw {@link StoreException}; methods
 * that write are asynchronous and do not throw.
 */
public final class Store implements AutoCloseable {
    private static final int DELETIONS_PER_COMMIT = 2000;

    private final StoreFile file;
    private final BatchWriter writer;

    private Store(StoreFile file, Connection connection) {
        this.file = file;
        this.writer = new BatchWriter(new Sql(connection));
    }

    /** Opens the store, and creates or migrates it if necessary. */
    public static Store open(Path path) {
        StoreFile file = new StoreFile(path);
        try {
            int version = file.version();
            file.deleteBeside("[.]backup-[0-9a-f]{20}(-journal)?");
            if (version < Schema.VERSION) {
                try (Connection connection = file.write()) {
                    connection.setAutoCommit(false);
                    Schema.migrate(connection, version, Schema.scripts());
                }
            }
            return new Store(file, file.write());
        } catch (SQLException | IOException | StoreException e) {
            file.close();
            throw e instanceof StoreException refused
                    ? refused
                    : new StoreException("cannot open the store " + path, e);
        }
    }

    public Table<RegistrationRecord> registrations() {
        return table(new RegistrationTableMapper());
    }

    public Table<List<String>> holders() {
        return table(new AliasHolderTableMapper());
    }

    public Table<ForwardingRules> forwarding() {
        return table(new ForwardingTableMapper());
    }

    /** Returns the time at which each key of a replicated table was last changed or deleted. */
    public Table<Long> timestamps(String table) {
        return table(table, new TimestampTableMapper(table));
    }

    public void record(CallSummary call) {
        writer.record(sql -> CallRows.insert(sql, call));
    }

    /** Searches the call detail records. It first flushes the queued ones, so that a call that just ended is found. */
    public void search(RecordQuery query, Consumer<CallSummary> each) {
        writer.flush();
        read(sql -> CallRows.search(sql, query, each));
    }

    /** Deletes old call detail records in the background, in small steps that do not hold up other writes. */
    public void forgetRecordsBefore(Instant time) {
        writer.setBackgroundTask(
                sql -> CallRows.deleteEndedBefore(sql, time, DELETIONS_PER_COMMIT) < DELETIONS_PER_COMMIT);
    }

    /** Makes a consistent copy next to the store's file, while writes continue. The caller must delete the copy. */
    public Path copy() {
        Path copy = file.beside(".backup-" + Tokens.next());
        writer.flush();
        try {
            read(sql -> sql.update("VACUUM INTO ?", copy.toString()));
        } catch (StoreException e) {
            var unused = copy.toFile().delete();
            throw e;
        }
        return copy;
    }

    /** Returns the reason why writes are failing, or empty if the store is healthy. */
    public Optional<String> problem() {
        return writer.problem().map(problem -> "the store " + file.path + " is failing: " + problem);
    }

    public long recordsLost() {
        return writer.recordsLost.sum();
    }

    public long bytes() {
        return file.path.toFile().length() + file.beside("-wal").toFile().length();
    }

    @Override
    public void close() {
        writer.close();
        file.close();
    }

    CompletableFuture<Void> change(String key, Sql.Work work) {
        return writer.change(key, work);
    }

    private void read(Sql.Work work) {
        try (Sql sql = new Sql(StoreFile.read(file.path))) {
            work.on(sql);
        } catch (SQLException e) {
            throw new StoreException("cannot read the store " + file.path, e);
        }
    }

    private <V> Table<V> table(TableMapper<V> mapper) {
        return table("", mapper);
    }

    private <V> Table<V> table(String name, TableMapper<V> mapper) {
        return new Table<>() {
            @Override
            public Map<String, V> load() {
                Map<String, V> all = new HashMap<>();
                read(sql -> all.putAll(mapper.read(sql)));
                return all;
            }

            @Override
            public CompletableFuture<Void> put(String key, @Nullable V value) {
                return change(mapper.getClass().getName() + name + key, sql -> {
                    mapper.delete(sql, key);
                    if (value != null) {
                        mapper.insert(sql, key, value);
                    }
                });
            }
        };
    }
}
