# From the root of the checkout: docker build -f deploy/Dockerfile -t streamrisk:1.0.0 .
FROM mcr.microsoft.com/dotnet/sdk:10.0.401 AS build
WORKDIR /source
COPY Directory.Build.props ./
COPY src ./src
RUN dotnet publish src/StreamRisk --configuration Release --use-current-runtime --no-self-contained --output published

FROM mcr.microsoft.com/dotnet/aspnet:10.0.12
COPY --from=build /source/published /opt/streamrisk
# A named volume that is mounted on /data takes over its owner.
RUN install -d -o 1654 -g 1654 /data
ENV PATH="/opt/streamrisk:${PATH}" ASPNETCORE_HTTP_PORTS=""
WORKDIR /data
USER 1654:1654
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s CMD ["streamrisk", "probe", "--http", "127.0.0.1:8080"]
ENTRYPOINT ["streamrisk"]
CMD ["run", "--config", "/etc/streamrisk/config.yaml", "--http", "0.0.0.0:8080", "--log-format", "json"]
