package org.kreach.experiments;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.Architectures;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("org.kreach");

  @Test
  void modulesDependOneWay() {
    Architectures.layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("core")
        .definedBy("org.kreach.core..")
        .layer("dynamics")
        .definedBy("org.kreach.dynamics..")
        .layer("embedding")
        .definedBy("org.kreach.embedding..")
        .layer("control")
        .definedBy("org.kreach.control..")
        .layer("experiments")
        .definedBy("org.kreach.experiments..")
        .whereLayer("core")
        .mayNotAccessAnyLayer()
        .whereLayer("dynamics")
        .mayOnlyAccessLayers("core")
        .whereLayer("embedding")
        .mayOnlyAccessLayers("core")
        .whereLayer("control")
        .mayOnlyAccessLayers("core", "embedding")
        .check(CLASSES);
  }

  @Test
  void theLibraryKnowsNothingOfFilesOrWiring() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.kreach.experiments..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "com.google..",
            "org.snakeyaml..",
            "com.fasterxml..",
            "picocli..",
            "ch.qos..",
            "java.nio.file..")
        .check(CLASSES);
  }

  @Test
  void matrixLibrariesStayBehindOneInterface() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.kreach.core.internal.linear")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.ejml..", "org.bytedeco..")
        .check(CLASSES);
  }

  @Test
  void nothingUsesJavaSerialisation() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(java.io.ObjectInputStream.class, java.io.ObjectOutputStream.class)
        .check(CLASSES);
  }
}
