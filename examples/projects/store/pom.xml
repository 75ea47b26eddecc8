<project xmlns="http://maven.apache.org/POM/4.0.0">
	<artifactId>store</artifactId>
	<version>1.4</version> <!-- released -->
</project>
