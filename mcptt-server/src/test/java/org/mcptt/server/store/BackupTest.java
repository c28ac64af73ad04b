package org.mcptt.server.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests backing up and restoring the store. */
class BackupTest {
    @TempDir
    Path folder;

    @Test
    void aCopyThatACrashLeftIsDeletedAtTheNextStart() throws IOException {
        Path left;
        try (Store store = Store.open(folder.resolve("store.db"))) {
            left = store.copy();
        }
        Path journal = Files.createFile(Path.of(left + "-journal"));
        List<Path> others = List.of(folder.resolve("store.db.backup-monday"), folder.resolve("other.db.backup-1"));
        for (Path other : others) {
            Files.createFile(other);
        }
        Store.open(folder.resolve("store.db")).close();
        assertThat(List.of(left, journal)).noneMatch(Files::exists);
        assertThat(others).allMatch(Files::exists);
    }

    @Test
    void aCrashedStoreIsRestoredWithItsLogAndWritableThoughTheBackupIsNot() throws IOException {
        Path crashed = folder.resolve("crashed.db");
        try (Store store = Store.open(folder.resolve("live/store.db"))) {
            store.holders().put("alias", List.of("sip:a@x")).join();
            for (String suffix : List.of("", "-wal")) {
                Files.copy(folder.resolve("live/store.db" + suffix), Path.of(crashed + suffix));
            }
        }
        assertThat(crashed.toFile().setReadOnly()).isTrue();
        Path restored = folder.resolve("new/store.db");
        assertThat(Restore.run(crashed, restored)).isEmpty();
        assertThat(Files.getPosixFilePermissions(restored)).contains(PosixFilePermission.OWNER_WRITE);
        assertThat(restored.getParent()).isDirectoryNotContaining("glob:**.restoring*");
        try (Store store = Store.open(restored)) {
            assertThat(store.holders().load()).containsKey("alias");
        }
    }

    @Test
    void onlyADatabaseIsRestoredAndEachOldStoreGetsADatedFolder() throws IOException {
        Path file = folder.resolve("store.db");
        Path backup = folder.resolve("backup.db");
        try (Store store = Store.open(file)) {
            Files.move(store.copy(), backup);
        }
        Path notes = Files.writeString(folder.resolve("notes.txt"), "no database");
        assertThatThrownBy(() -> Restore.run(notes, file)).hasMessage(notes + " is not a backup");
        assertThat(List.of(
                        Restore.run(backup, file).orElseThrow(),
                        Restore.run(backup, file).orElseThrow()))
                .doesNotHaveDuplicates()
                .allSatisfy(old -> assertThat(old.getFileName().toString())
                        .matches("before-restore-\\d{4}-\\d\\d-\\d\\dT\\d{6}Z(-2)?"));
    }
}
