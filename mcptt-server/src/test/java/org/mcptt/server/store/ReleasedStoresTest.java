package org.mcptt.server.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mcptt.server.call.CallAttributes;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.cdr.CallSummary;
import org.mcptt.server.cdr.RecordQuery;
import org.mcptt.server.identity.registry.RegistrationRecord;

/** Opens a store of each version, as written by the code that introduced that version. See docs/compatibility.md. */
class ReleasedStoresTest {

    /** The start of the SHA-256 of each migration, from version 1 on. */
    private static final List<String> MIGRATIONS = List.of("9d96f93069df733d", "1dcf416fbb124c23", "8291355157fd6216");

    @TempDir
    Path folder;

    static IntStream versions() {
        return IntStream.rangeClosed(1, Schema.VERSION);
    }

    @ParameterizedTest
    @MethodSource("versions")
    void theSampleOfEachVersionOpensWithAllItsContent(int version) throws Exception {
        Path file = sample(version);
        assertThat(query(file, "PRAGMA user_version")).containsExactly(String.valueOf(version));

        try (Store store = Store.open(file)) {
            Map<String, RegistrationRecord> registrations = new HashMap<>(StoreSample.REGISTRATIONS);
            if (version >= 3) {
                registrations.put(StoreSample.SET.publicIdentity(), StoreSample.SET);
            }
            assertThat(store.registrations().load()).isEqualTo(registrations);
            assertThat(store.holders().load()).isEqualTo(StoreSample.ALIAS_HOLDERS);
            assertThat(store.forwarding().load()).isEqualTo(StoreSample.FORWARDING);
            List<CallSummary> calls = new ArrayList<>();
            store.search(RecordQuery.of(Optional.empty()), call -> calls.add(0, call));
            assertThat(calls).isEqualTo(StoreSample.CALLS);
            StoreSample.TIMESTAMPS.forEach((table, times) ->
                    assertThat(store.timestamps(table).load()).isEqualTo(version < 2 ? Map.of() : times));
        }
    }

    @ParameterizedTest
    @MethodSource("versions")
    void theSampleOfEachVersionUsesEveryColumn(int version) throws Exception {
        Path file = sample(version);
        List<String> columns = query(
                file,
                "SELECT t.name || '.' || c.name FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table'");
        assertThat(columns).isNotEmpty();
        for (String column : columns) {
            String table = column.substring(0, column.indexOf('.'));
            assertThat(query(file, "SELECT 1 FROM " + table + " WHERE " + column + " NOT IN ('', 0)"))
                    .as("the rows with a value in %s", column)
                    .isNotEmpty();
        }
    }

    @Test
    void theWordsInStoredCallRecordsAreStillKnown() {
        assertThat(Outcome.values())
                .extracting(Outcome::toString)
                .containsAll(
                        StoreSample.CALLS.stream().map(CallSummary::outcome).toList());
        assertThat(CallAttributes.Key.values())
                .extracting(CallAttributes.Key::toString)
                .containsAll(StoreSample.CALLS.get(0).services().keySet());
    }

    @Test
    void noReleasedMigrationHasChanged() throws Exception {
        List<String> digests = new ArrayList<>();
        for (String script : Schema.scripts()) {
            byte[] text = script.replace("\r\n", "\n").getBytes(UTF_8);
            digests.add(HexFormat.of()
                    .formatHex(MessageDigest.getInstance("SHA-256").digest(text), 0, 8));
        }
        assertThat(digests)
                .as("the digests of the migrations: never edit a released one, and list a new one here")
                .isEqualTo(MIGRATIONS);
    }

    private Path sample(int version) throws IOException {
        String name = "full-" + version + ".db";
        try (InputStream sample = ReleasedStoresTest.class.getResourceAsStream(name)) {
            assertThat(sample)
                    .withFailMessage("store version %d has no sample %s; see docs/compatibility.md", version, name)
                    .isNotNull();
            Files.copy(sample, folder.resolve(name));
        }
        return folder.resolve(name);
    }

    private static List<String> query(Path file, String sql) throws SQLException {
        List<String> values = new ArrayList<>();
        try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + file);
                Statement statement = database.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            while (rows.next()) {
                values.add(rows.getString(1));
            }
        }
        return values;
    }
}
