% A colony with logistic growth and the pressure p = D rho, in micrometres and hours, by explicit finite differences.
N = 20;

r = 0.04; K = 3000; D = 0.2; T = 48;
h = 1000 / N;
[X, Y] = meshgrid(-500:h:500);
rho0 = 2000 * (X.^2 + Y.^2 < 200^2);

steps = ceil(T / (0.2 * h^2 / (D * K)));
dt = T / steps;
rho = rho0;
for step = 1:steps
    u = D * rho([2, 1:end, end-1], [2, 1:end, end-1]).^2 / 2;  % The walls are mirrors.
    spread = diff(u(:, 2:end-1), 2, 1) + diff(u(2:end-1, :), 2, 2);
    rho = rho + dt * (spread / h^2 + r * (1 - rho / K) .* rho);
end

t = T;
save('-v7', sprintf('run%d.mat', N), 'X', 'Y', 'rho0', 'rho', 't');
