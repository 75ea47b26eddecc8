<project xmlns="http://maven.apache.org/POM/4.0.0">
	<artifactId>shop</artifactId>
	<version>1.4</version> <!-- released -->
</project>
