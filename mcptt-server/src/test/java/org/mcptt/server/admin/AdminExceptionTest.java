package org.mcptt.server.admin;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.mcptt.server.admin.http.AdminApi;
import org.mcptt.server.cluster.Cluster;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.testing.FakeClock;

/** Checks that the admin side reports its errors in HTTP's terms, also those that are hard to cause over a socket. */
class AdminExceptionTest {
    private static String errorOf(Runnable action) {
        AdminException error = catchThrowableOfType(AdminException.class, action::run);
        return error.status().code() + " " + error.reason();
    }

    private static String errorOfChange(Refusal failure) {
        return errorOf(() -> UserAdmin.awaitStored(CompletableFuture.failedFuture(failure)));
    }

    @Test
    void aChangeThatIsNotStoredGets500() {
        assertThat(errorOfChange(Refusal.explained(500, "not stored"))).isEqualTo("500 not stored");
    }

    @Test
    void aChangeThatTheClusterIsTooSlowForGets503() {
        assertThat(errorOfChange(Refusal.bare(503, "too slow"))).isEqualTo("503 too slow");
    }

    @Test
    void resumingAServerThatIsStoppingGets409() {
        Drain drain = new Drain(new FakeClock(), Duration.ofSeconds(1), Cluster.NONE.status(), () -> {});
        drain.startForShutdown();
        assertThat(errorOf(drain::stop)).isEqualTo("409 the server is stopping");
    }

    @Test
    void theHttpPackageUsesNeitherRefusalsNorSipMessages() {
        noClasses()
                .should()
                .dependOnClassesThat(resideInAPackage("org.mcptt.sip.message..").or(equivalentTo(Refusal.class)))
                .check(new ClassFileImporter().importPackagesOf(AdminApi.class));
    }
}
