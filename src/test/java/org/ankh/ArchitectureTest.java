package org.ankh;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.List;
import org.ankh.solver.LocalFrame;
import org.ankh.solver.Method;
import org.ankh.solver.Polarization;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    /** Top first. A package imports only from later rows. */
    private static final List<List<String>> LAYERS = List.of(
            List.of("launch", "binding"),
            List.of("cli"),
            List.of("study"),
            List.of("report"),
            List.of("solver"),
            List.of("io", "projection"),
            List.of("forcefield"),
            List.of("engine"),
            List.of("plan"),
            List.of("near", "fmm", "ewald"),
            List.of("fft"),
            List.of("domain"),
            List.of("interpolation"),
            List.of("kernel"),
            List.of("parallel"),
            List.of("comm"),
            List.of("model"));

    /** Enums of the public API that every layer uses as they are, so that each concept has one enum. */
    private static final DescribedPredicate<JavaClass> VOCABULARY =
            JavaClass.Predicates.belongToAnyOf(Method.class, Polarization.class, LocalFrame.class);

    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.ankh");

    @Test
    void importsPointOnlyDownwards() {
        List<String> violations = new ArrayList<>();
        for (JavaClass origin : PRODUCT) {
            for (Dependency dependency : origin.getDirectDependenciesFromSelf()) {
                JavaClass target = dependency.getTargetClass().getBaseComponentType();
                if (target.getPackageName().startsWith("org.ankh")
                        && !VOCABULARY.test(target)
                        && !layer(target).equals(layer(origin))
                        && depth(target) <= depth(origin)) {
                    violations.add(dependency.getDescription());
                }
            }
        }
        assertThat(violations).isEmpty();
    }

    @Test
    void everyClassBelongsToALayer() {
        assertThat(PRODUCT).isNotEmpty().allMatch(type -> depth(type) >= 0);
    }

    @Test
    void packagesWithinALayerFormNoCycle() {
        slices().matching("org.ankh.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(
                        DescribedPredicate.alwaysTrue(),
                        DescribedPredicate.describe(
                                "the vocabulary", type -> VOCABULARY.test(type.getBaseComponentType())))
                .check(PRODUCT);
    }

    @Test
    void theVocabularyNeedsNoLayer() {
        classes()
                .that(VOCABULARY)
                .should()
                .onlyDependOnClassesThat(VOCABULARY
                        .or(JavaClass.Predicates.resideOutsideOfPackage("org.ankh.."))
                        .or(DescribedPredicate.describe("arrays", JavaClass::isArray)))
                .check(PRODUCT);
    }

    @Test
    void noClassNameHasTwoMeanings() {
        assertThat(PRODUCT.stream()
                        .filter(type ->
                                type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
                        .map(JavaClass::getSimpleName))
                .doesNotHaveDuplicates();
    }

    @Test
    void onlyTheClassesNamedForItImportMpj() {
        noClasses()
                .that()
                .haveNameNotMatching("org\\.ankh\\.(comm|parallel)\\.Mpj.*")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("mpi..")
                .check(PRODUCT);
    }

    @Test
    void onlyVectorKernelsImportTheVectorApi() {
        noClasses()
                .that()
                .haveNameNotMatching("org\\.ankh\\.kernel\\.Vector.*")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jdk.incubator.vector")
                .check(PRODUCT);
    }

    @Test
    void theLibraryNeedsNoOptionalDependency() {
        noClasses()
                .that()
                .resideOutsideOfPackages("org.ankh.launch..", "org.ankh.cli..", "org.ankh.study..", "org.ankh.report..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("picocli..", "com.fasterxml..", "org.jfree..", "org.slf4j.simple..")
                .check(PRODUCT);
    }

    private static String layer(JavaClass type) {
        return (type.getPackageName() + ".").substring("org.ankh.".length()).replaceFirst("\\..*", "");
    }

    private static int depth(JavaClass type) {
        for (int depth = 0; depth < LAYERS.size(); depth++) {
            if (LAYERS.get(depth).contains(layer(type))) {
                return depth;
            }
        }
        return -1;
    }
}
