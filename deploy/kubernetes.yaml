# Two servers, for a PostgreSQL database and an S3 bucket that you already have.
# docs/operating/containers.md says what to change, and how to make the secret.
apiVersion: v1
kind: ConfigMap
metadata:
  name: countersign
data:
  COUNTERSIGN_PUBLIC_URL: https://id.example.com
  # The addresses of your ingress controller.
  COUNTERSIGN_TRUSTED_PROXIES: 10.0.0.0/8
  COUNTERSIGN_S3_BUCKET: countersign
  COUNTERSIGN_S3_ENDPOINT: https://s3.example.com
  COUNTERSIGN_DATABASE_URL_FILE: /secrets/database-url
  COUNTERSIGN_MASTER_KEY_FILE: /secrets/master-key
  COUNTERSIGN_S3_ACCESS_KEY_FILE: /secrets/s3-access-key
  COUNTERSIGN_S3_SECRET_KEY_FILE: /secrets/s3-secret-key
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: countersign
spec:
  replicas: 2
  # Two releases must not share a database.
  strategy: { type: Recreate }
  selector:
    matchLabels: { app: countersign }
  template:
    metadata:
      labels: { app: countersign }
    spec:
      automountServiceAccountToken: false
      # Their variables would look like misspelt settings.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: countersign
          image: registry.example.com/countersign:0.1.0
          envFrom:
            - configMapRef: { name: countersign }
          ports:
            - { name: http, containerPort: 8080 }
          # The CPU limit also sets how many pictures are analysed at a time.
          resources:
            requests: { cpu: "1", memory: 1Gi }
            limits: { cpu: "2", memory: 2Gi }
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
          # Half an hour, since the first start after an upgrade migrates the database before it answers.
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 5
            failureThreshold: 360
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            timeoutSeconds: 5
          volumeMounts:
            - { name: secrets, mountPath: /secrets, readOnly: true }
            - { name: data, mountPath: /data }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: secrets
          secret: { secretName: countersign, defaultMode: 0440 }
        # Nothing that must last is kept here: the pictures are in the bucket.
        - { name: data, emptyDir: {} }
        - { name: tmp, emptyDir: {} }
---
apiVersion: v1
kind: Service
metadata:
  name: countersign
spec:
  selector: { app: countersign }
  ports:
    - { name: http, port: 80, targetPort: http }
