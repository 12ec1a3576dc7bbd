function finite_volumes(root, chosen)
% FINITE_VOLUMES  Answers the problems in a folder, by finite volumes in 1-D and 2-D. For MATLAB and Octave.
%
%   heleshaw problems --out problems --max-cells 4096
%   octave --eval "finite_volumes('problems')"        or: matlab -batch "finite_volumes('problems')"
%   heleshaw verify --answers problems
%
% finite_volumes(ROOT, K) answers only the K-th problem of ROOT/folders.txt, as a task of a job array would.
names = strsplit(strtrim(fileread(fullfile(root, 'folders.txt'))));
if nargin > 1
    names = names(chosen);
end
for k = 1:numel(names)
    folder = fullfile(root, names{k});
    problem = jsondecode(fileread(fullfile(folder, 'problem.json')));
    initial = dlmread(fullfile(folder, 'initial.csv'));
    free = dlmread(fullfile(folder, 'obstacle.csv')) == 0;
    [rho, p] = flow(problem, initial, free);

    % The coordinates say which index is x, so meshgrid's order would do as well.
    h = problem.size(1) / problem.cells(1);
    [X, Y] = ndgrid(((1:size(rho, 1)) - 0.5) * h, ((1:size(rho, 2)) - 0.5) * h);
    t = problem.tau * problem.steps;
    save(fullfile(folder, 'density.mat'), 'X', 'Y', 't', 'rho', 'p', '-v7');
end
end

function [density, pressure] = flow(problem, initial, free)
% Each step grows the density by explicit Euler, and finds the pressure that keeps it from passing 1:
%
%   rho' = (1 + 4 lambda tau) rho + tau (Laplacian p - 4 p),   rho' <= 1,   p >= 0,   p (1 - rho') = 0.
tau = problem.tau;
h = problem.size(1) / problem.cells(1);
count = nnz(free);
relief = tau * (minus_laplacian(free) / h^2 + 4 * speye(count));
rho = initial(free);
saturated = rho >= 1;
for step = 1:problem.steps
    grown = (1 + 4 * problem.lambda * tau) * rho;

    % The saturated set only widens, so add the cells that overflow until none does.
    overflow = grown > 1;
    while true
        saturated = saturated | overflow;
        p = zeros(count, 1);
        p(saturated) = relief(saturated, saturated) \ (grown(saturated) - 1);
        rho = grown - relief * p;
        overflow = rho > 1 & ~saturated;
        if ~any(overflow)
            break
        end
    end
    rho(saturated) = 1;
end
density = zeros(size(free));
density(free) = rho;
pressure = zeros(size(free));
pressure(free) = p;
end

function matrix = minus_laplacian(free)
% Times h^2, on the free cells. Only a face between two of them carries a flux, so walls and obstacles are closed.
[nx, ny] = size(free);
along_x = kron(speye(ny), diff(speye(nx), 1, 1));
along_y = kron(diff(speye(ny), 1, 1), speye(nx));
jumps = [along_x; along_y];
jumps = jumps(abs(jumps) * double(free(:)) == 2, free(:));
matrix = jumps' * jumps;
end
