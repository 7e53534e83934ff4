function X = randPoint(P, N, type, seed)
% randPoint - N random points of the set, as columns
%
% type 'standard' (the default) spreads them over the set, though not uniformly.
% type 'extreme' gives vertices, and all of them for N = 'all'.
% They follow the state of rand, unless 'standard' is given a seed.
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    X = randPoint(P, 5)
%    V = randPoint(P, 'all', 'extreme')

if nargin < 2
    N = 1;
end
if nargin < 3 || strcmp(mrep.internal.oneOf(type, {'standard', 'extreme'}), 'standard')
    if nargin < 4
        seed = floor(rand() * flintmax());
    end
    X = mrep_mex('sample', P.id, mrep.internal.asDouble(N), mrep.internal.asDouble(seed));
elseif ischar(N) || isstring(N)
    mrep.internal.oneOf(N, {'all'});
    X = vertices(P);
else
    [~, X] = supportFunc(P, randn(dim(P), N));
end
end
