package org.mcptt.server.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.server.call.CallAttributes;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.cdr.CallSummary;
import org.mcptt.server.cdr.RecordCsv;
import org.mcptt.server.cdr.RecordQuery;
import org.mcptt.server.identity.profile.ForwardingRules;
import org.mcptt.server.identity.registry.Binding;
import org.mcptt.server.identity.registry.PublishedSetting;
import org.mcptt.server.identity.registry.Registration;
import org.mcptt.server.identity.registry.RegistrationRecord;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Transport;

class StoreTest {
    private static final Instant NOON = Instant.parse("2026-12-21T12:00:00.123456789Z");
    private static final String ODD = "'\"; DROP TABLE calls; -- Ærø 東京";
    private static final RegistrationRecord ENROLMENT = new RegistrationRecord(
            "sip:alice@ims.example.org",
            List.of(
                    new Registration(
                            "sip:a@10.0.0.1",
                            "<urn:uuid:1>",
                            true,
                            ODD,
                            new Flow("10.0.0.1", 5060, new Hop(Transport.TCP, "192.0.2.1", 40000, true, null)),
                            List.of("<sip:p1;lr>", "<sip:p2;lr>"),
                            NOON.plusSeconds(3600)),
                    Registration.opaque("second", NOON)),
            List.of(
                    new Binding(
                            "sip:alice@mcptt.example.org",
                            "sip:alice@ims.example.org",
                            ODD,
                            "<urn:uuid:1>",
                            NOON,
                            new PublishedSetting("tag", AnswerMode.AUTOMATIC, NOON.plusSeconds(4294967295L))),
                    new Binding("tel:+44", "sip:alice@ims.example.org", "", "", NOON.plusNanos(1), null)));
    private static final ForwardingRules RULES = ForwardingRules.NONE
            .with(ForwardingRules.Condition.NO_ANSWER, Optional.of("sip:bob@x"))
            .after(Duration.ofMillis(7500));

    @TempDir
    Path folder;

    private Path file() {
        return folder.resolve("odd ?#% folder/store.db");
    }

    static CallSummary call(String id, String callee, Outcome outcome, int minute) {
        Instant started = Instant.parse("2026-12-21T12:00:00Z").plusSeconds(60L * minute);
        return new CallSummary(
                id,
                CallSummary.OVER,
                "sip:alice@x",
                callee,
                minute == 2,
                Map.of("caller-alias", ODD),
                "auto",
                "automatic",
                "the caller asked for it",
                outcome.toString(),
                "",
                "reason " + id,
                started,
                outcome == Outcome.ENDED ? started.plusMillis(20) : null,
                started.plusSeconds(5),
                true,
                "",
                3,
                new CallSummary.Speech(100, 2, 1.25),
                new CallSummary.Speech(50, 0, 0),
                List.of(new CallAttributes.Dialog("sip:alice@x", "leg-" + id), new CallAttributes.Dialog(callee, ODD)));
    }

    private static void fill(Store store) {
        store.record(call("a", "sip:bob@x", Outcome.ENDED, 0));
        CompletableFuture.allOf(
                        store.registrations().put(ENROLMENT.publicIdentity(), ENROLMENT),
                        store.holders().put("sip:medic@fa", List.of("sip:z@x", "sip:a@x")),
                        store.forwarding().put("sip:gone@x", RULES),
                        store.forwarding().put("sip:gone@x", null),
                        store.forwarding().put("sip:alice@x", RULES))
                .join();
    }

    private static List<CallSummary> search(Store store, RecordQuery query) {
        List<CallSummary> found = new ArrayList<>();
        store.search(query, found::add);
        return found;
    }

    private static void assertWhole(Path file) {
        try (Store store = Store.open(file)) {
            assertThat(store.registrations().load()).isEqualTo(Map.of(ENROLMENT.publicIdentity(), ENROLMENT));
            assertThat(store.holders().load()).isEqualTo(Map.of("sip:medic@fa", List.of("sip:z@x", "sip:a@x")));
            assertThat(store.forwarding().load()).isEqualTo(Map.of("sip:alice@x", RULES));
            assertThat(search(store, RecordQuery.of(Optional.empty())))
                    .containsExactly(call("a", "sip:bob@x", Outcome.ENDED, 0));
        }
    }

    private void execute(String statement) throws SQLException {
        try (StoreFile file = new StoreFile(file());
                Sql sql = new Sql(file.write())) {
            sql.update(statement);
        }
    }

    @Test
    void whatWasWrittenIsReadBackWhole() {
        try (Store store = Store.open(file())) {
            fill(store);
        }
        assertWhole(file());
    }

    /** The sample was written by version 1, and must never be written again. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aStoreOfEachVersionOpensWhole(int version) throws IOException {
        Files.createDirectories(file().getParent());
        try (var sample = StoreTest.class.getResourceAsStream("version-" + version + ".db")) {
            Files.copy(sample, file());
        }
        assertWhole(file());
        try (Store store = Store.open(file())) {
            assertThat(store.timestamps("enrolments").load())
                    .isEqualTo(version == 1 ? Map.of() : Map.of("sip:gone@ims.example.org", 1_893_456_000_000_000L));
        }
    }

    @Test
    void aMigrationIsAppliedWholeOrNotAtAll() throws Exception {
        try (Store store = Store.open(file())) {
            fill(store);
        }
        List<String> scripts = new ArrayList<>(Schema.scripts());
        scripts.add("DELETE FROM bindings; CREATE TABLE later (x);");
        try (StoreFile file = new StoreFile(file());
                Connection connection = file.write()) {
            connection.setAutoCommit(false);
            List<String> broken =
                    Stream.concat(scripts.stream(), Stream.of("not SQL")).toList();
            assertThatThrownBy(() -> Schema.migrate(connection, Schema.VERSION, broken))
                    .isInstanceOf(SQLException.class);
        }
        assertWhole(file());
        try (StoreFile file = new StoreFile(file());
                Connection connection = file.write()) {
            connection.setAutoCommit(false);
            Schema.migrate(connection, Schema.VERSION, scripts);
        }
        assertThatThrownBy(() -> Store.open(file())).hasMessageContaining("store version " + scripts.size());
    }

    @Test
    void aNewerAForeignAndADamagedStoreAreRefusedUntouched() throws Exception {
        Store.open(file()).close();
        for (String[] change : new String[][] {
            {"PRAGMA user_version = 99", "from a newer server"},
            {"PRAGMA application_id = 7", "not a store of this server"},
            {"", "not a database"}
        }) {
            if (change[0].isEmpty()) {
                Files.writeString(file(), "text ".repeat(1000));
            } else {
                execute(change[0]);
            }
            byte[] before = Files.readAllBytes(file());
            assertThatThrownBy(() -> Store.open(file()))
                    .isInstanceOf(StoreException.class)
                    .hasMessageContaining(change[1]);
            assertThat(file()).hasBinaryContent(before);
        }
    }

    @Test
    void aFullDiskFailsChangesAndSaysWhyAndNothingIsLostWhenItClears() {
        try (Store store = Store.open(file())) {
            AtomicInteger pages = new AtomicInteger(1);
            CompletableFuture<Void> large = store.change("large", sql -> {
                sql.query("PRAGMA max_page_count = " + pages, row -> {});
                new AliasHolderTableMapper().insert(sql, "x".repeat(20_000), List.of("sip:a@x"));
            });
            assertThatThrownBy(() -> Refusal.resultOf(large))
                    .isInstanceOfSatisfying(
                            Refusal.class,
                            refusal ->
                                    assertThat(refusal.response("us").status()).isEqualTo(500));
            assertThat(store.problem()).get().asString().contains("disk is full");
            store.record(call("a", "sip:bob@x" + "y".repeat(20_000), Outcome.ENDED, 0));
            assertThat(search(store, RecordQuery.of(Optional.empty()))).isEmpty();

            store.record(call("b", "sip:bob@x", Outcome.ENDED, 1));
            pages.set(100_000);
            await().until(() -> store.problem().isEmpty());
            assertThat(store.holders().load()).hasSize(1);
            assertThat(search(store, RecordQuery.of(Optional.empty())))
                    .extracting(CallSummary::id)
                    .containsExactly("b", "a");
        }
    }

    @Test
    void aBackupOfARunningStoreIsRestoredButNotOverARunningOneNorIfDamaged() throws IOException {
        Path backup = folder.resolve("backup.db");
        try (Store store = Store.open(file())) {
            fill(store);
            Files.move(store.copy(), backup);
            store.holders().put("sip:medic@fa", null).join();
            assertThatThrownBy(() -> Restore.run(backup, file())).hasMessageContaining("stop the server first");
        }
        byte[] whole = Files.readAllBytes(backup);
        byte[] before = Files.readAllBytes(file());
        for (int length : List.of(0, whole.length / 2)) {
            Path cut = Files.write(folder.resolve("cut.db"), Arrays.copyOf(whole, length));
            assertThatThrownBy(() -> Restore.run(cut, file())).isInstanceOf(StoreException.class);
        }
        assertThat(Restore.run(backup, file()).orElseThrow().resolve("store.db"))
                .hasBinaryContent(before);
        assertWhole(file());
    }

    @Test
    void recordsAreSearchedAndForgotten() {
        Optional<String> none = Optional.empty();
        try (Store store = Store.open(file())) {
            store.record(call("a", "sip:bob@x", Outcome.ENDED, 0));
            store.record(call("b", "sip:Carol@x", Outcome.REFUSED, 1));
            store.record(call("c", "sip:bob@x", Outcome.ENDED, 2));
            Instant first = Instant.parse("2026-12-21T12:00:30Z");
            Map.of(
                            "b",
                                    new RecordQuery(
                                            none,
                                            Optional.of("carol"),
                                            none,
                                            Optional.empty(),
                                            Optional.empty(),
                                            Optional.empty(),
                                            Optional.empty(),
                                            none,
                                            0),
                            "",
                                    new RecordQuery(
                                            none,
                                            Optional.of("%"),
                                            none,
                                            Optional.empty(),
                                            Optional.empty(),
                                            Optional.empty(),
                                            Optional.empty(),
                                            none,
                                            0),
                            "ca",
                                    new RecordQuery(
                                            none,
                                            none,
                                            Optional.of("sip:bob@x"),
                                            Optional.of(Outcome.ENDED),
                                            Optional.empty(),
                                            Optional.empty(),
                                            Optional.empty(),
                                            none,
                                            0),
                            "c",
                                    new RecordQuery(
                                            none,
                                            none,
                                            none,
                                            Optional.empty(),
                                            Optional.of(true),
                                            Optional.of(first),
                                            Optional.empty(),
                                            none,
                                            0),
                            "a",
                                    new RecordQuery(
                                            none,
                                            none,
                                            none,
                                            Optional.empty(),
                                            Optional.empty(),
                                            Optional.empty(),
                                            Optional.of(first),
                                            none,
                                            0),
                            "ba",
                                    new RecordQuery(
                                            none,
                                            none,
                                            none,
                                            Optional.empty(),
                                            Optional.empty(),
                                            Optional.empty(),
                                            Optional.empty(),
                                            Optional.of("c"),
                                            0),
                            "cb",
                                    new RecordQuery(
                                            none,
                                            none,
                                            none,
                                            Optional.empty(),
                                            Optional.empty(),
                                            Optional.empty(),
                                            Optional.empty(),
                                            none,
                                            2))
                    .forEach((ids, query) -> assertThat(search(store, query).stream()
                                    .map(CallSummary::id)
                                    .collect(Collectors.joining()))
                            .isEqualTo(ids));
            for (int i = 0; i < 4500; i++) {
                store.record(call("old", "sip:bob@x", Outcome.ENDED, -1));
            }
            store.forgetRecordsBefore(first);
            await().untilAsserted(() -> assertThat(search(store, RecordQuery.of(none)))
                    .extracting(CallSummary::id)
                    .containsExactly("c", "b"));
        }
    }

    @Test
    void aUsersTextStaysTextInCsv() {
        assertThat(RecordCsv.row(call("a", "=HYPERLINK(\"x\"),\r\n;+1", Outcome.ENDED, 0)))
                .contains(",\"'=HYPERLINK(\"\"x\"\"),\r\n;'+1\",");
    }
}
