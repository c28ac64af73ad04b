package org.mcptt.server;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.mcptt.sip.dialog.SessionState;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("org.mcptt.server", "org.mcptt.sip");

    /** Everything else in the server decides. */
    private static final String[] ADAPTERS = {
        "org.mcptt.server",
        "..server.sip..",
        "..server.leg..",
        "..server.store..",
        "..server.trace..",
        "..server.preestablished..",
        "..server.relay..",
        "..server.config..",
        "..server.admin..",
        "..server.cli..",
        "..server.token..",
        "..server.grid..",
        "org.mcptt.sip.."
    };

    @Test
    void decisionsKnowNeitherSocketsNorTransactions() {
        noClasses()
                .that()
                .resideOutsideOfPackages(ADAPTERS)
                .should()
                .dependOnClassesThat(resideInAnyPackage(
                                "javax.sip..",
                                "gov.nist..",
                                "io.netty..",
                                "..sip.netty..",
                                "..sip.transaction..",
                                "..sip.dialog..")
                        .and(not(equivalentTo(SessionState.class))))
                .check(CLASSES);
    }

    @Test
    void decisionsAreHandedTheTime() {
        noClasses()
                .that()
                .resideOutsideOfPackages(ADAPTERS)
                .should()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(CLASSES);
    }

    @Test
    void jainSipStaysInsideTheStack() {
        noClasses()
                .that()
                .resideOutsideOfPackages("..sip.jain..", "..sip.message..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("javax.sip..", "gov.nist..")
                .check(CLASSES);
    }

    @Test
    void infinispanAndItsLibrariesStayInTheGrid() {
        noClasses()
                .that()
                .resideOutsideOfPackages("..server.grid..", "..server.codec..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.infinispan..", "org.jgroups..")
                .check(CLASSES);
    }

    @Test
    void theServerDoesNotUseTheClient() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.mcptt.client..")
                .check(CLASSES);
    }

    @Test
    void theServersPackagesDependOneWay() {
        slices().matching("org.mcptt.server.(*)..").should().beFreeOfCycles().check(CLASSES);
    }
}
