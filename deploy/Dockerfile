# From the root of the repository: docker build -f deploy/Dockerfile -t lifetime:0.1.0 .
FROM --platform=$BUILDPLATFORM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ARG TARGETARCH
WORKDIR /source
COPY global.json Directory.Build.props Directory.Packages.props .editorconfig ./
COPY src src
RUN dotnet publish src/OrleansLifetime.Cli --configuration Release --arch $TARGETARCH --no-self-contained -p:PublishReadyToRun=true --output /app

# No shell and no package manager.
FROM mcr.microsoft.com/dotnet/aspnet:10.0-noble-chiseled
COPY --from=build /app /app
USER 1654:1654
ENV DOTNET_EnableDiagnostics=0 ASPNETCORE_HTTP_PORTS=
EXPOSE 8080 11111 30000
ENTRYPOINT ["dotnet", "/app/lifetime.dll"]
CMD ["--help"]
