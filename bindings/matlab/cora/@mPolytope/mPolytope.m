classdef (InferiorClasses = {?interval, ?zonotope, ?polytope, ?conZonotope}) mPolytope < contSet
    % mPolytope - an mrep.Polytope as a set of CORA, to be used where a polytope was
    %
    % mPolytope(V), mPolytope(A, b) and mPolytope(A, b, Ae, be) take what polytope takes.
    % mPolytope(S) converts an interval, a zonotope, a bounded polytope or an mrep.Polytope exactly.
    % A multilinear polyZonotope gives its convex hull, which is itself if it is a polytope.
    %
    % polytope(P), polyZonotope(P) and conZonotope(P) are exact. interval(P) and zonotope(P) enclose.
    %
    % Example:
    %    P = zonotope([0; 0], eye(2)) + mPolytope([0 2 0; 0 0 2]);
    %    val = supportFunc(P, [1; 1])

    properties (SetAccess = private)
        % The mrep.Polytope, which has the methods that CORA has no name for
        core
    end

    methods

        function P = mPolytope(varargin)
            if nargin > 1
                P.core = mrep.Polytope.fromHalfspaces(varargin{:});
            elseif nargin == 1
                P.core = coreOf(varargin{1});
            end
            % Between polyZonotope and polytope, so CORA hands the latter and simpler sets over.
            P.precedence = 75;
        end

        function n = dim(P)
            n = dim(P.core);
        end

        function res = isemptyobject(P)
            res = isempty(P.core);
        end

        function res = isBounded(~)
            res = true;
        end

        function res = isFullDim(P, varargin)
            res = affineDim(P.core) == dim(P);
        end

        function P = copy(P)
        end

        function c = center(P)
            % A point inside, which is the centre of symmetry if there is one.
            dirs = reshape(sin((1:dim(P) * (2 * dim(P) + 16)).^2), dim(P), []);
            [~, X] = supportFunc(P.core, [dirs, -dirs]);
            c = mean(X, 2);
        end

        function R = plus(P, S)
            if outranks(S)
                R = S + peerFor(S, P);
            elseif isnumeric(P)
                R = S + P;
            elseif isnumeric(S)
                R = mPolytope(P.core + S);
            else
                R = mPolytope(coreOf(P) + coreOf(S));
            end
        end

        function R = mtimes(M, P)
            if isnumeric(P)
                R = mPolytope(M.core * P);
            else
                R = mPolytope(M * P.core);
            end
        end

        function R = project(P, dims)
            R = mPolytope(project(P.core, dims));
        end

        function R = reduce(P, varargin)
            R = mPolytope(reduce(P.core, varargin{:}));
        end

        function R = compact(P, varargin)
            R = mPolytope(compact(P.core));
        end

        function R = compact_(P, varargin)
            R = compact(P);
        end

        function R = convHull_(P, S, varargin)
            if nargin == 1
                R = P;
            elseif iscell(S)
                R = mPolytope(convHull(P.core, cellfun(@coreOf, S, 'UniformOutput', false)));
            elseif outranks(S)
                R = convHull(S, peerFor(S, P), varargin{:});
            else
                R = mPolytope(convHull(coreOf(P), coreOf(S)));
            end
        end

        function R = cartProd_(P, S, varargin)
            R = mPolytope(cartProd(coreOf(P), coreOf(S)));
        end

        function [val, x] = supportFunc_(P, dir, type, varargin)
            if nargout < 2
                val = supportFunc(P.core, dir, type);
            else
                [val, x] = supportFunc(P.core, dir, type);
            end
            if strcmp(type, 'range')
                val = interval(val(:, 1), val(:, 2));
            end
        end

        function [res, cert, scaling] = contains_(P, S, ~, tol, ~, ~, scalingToggle, varargin)
            if ~isnumeric(S)
                S = coreOf(S);
            end
            [A, lower, upper] = slabsOf(P);
            if isempty(A)
                res = contains(coreOf(P), S, 'exact', tol);
            else
                range = supportFunc(S, A', 'range');
                res = all(range(:, 1) >= lower - tol & range(:, 2) <= upper + tol);
            end
            cert = true(size(res));
            scaling = NaN(size(res));
            if nargin > 6 && scalingToggle
                scaling = scalingOf(mPolytope(coreOf(P)), S);
            end
        end

        function res = isIntersecting_(P, S, type, tol, varargin)
            if ~isa(P, 'mPolytope')
                [P, S] = deal(S, P);
            end
            [A, lower, upper] = slabsOf(S);
            if outranks(S)
                res = isIntersecting_(S, peerFor(S, P), type, tol);
            elseif isnumeric(S)
                res = contains(P.core, S, 'exact', tol);
            elseif isempty(A)
                res = isIntersecting(P.core, coreOf(S), 'exact', tol);
            else
                res = meetsSlabs(P.core, A, lower - tol, upper + tol);
            end
        end

        function res = isequal(P, S, varargin)
            res = isequal(coreOf(P), coreOf(S), varargin{:});
        end

        function V = vertices_(P, varargin)
            V = vertices(P.core);
        end

        function X = randPoint_(P, N, type, varargin)
            X = randPoint(P.core, N, type);
        end

        function val = volume_(P, varargin)
            val = volume(P.core);
        end

        [res, S] = representsa_(P, type, tol, varargin)

        function I = interval(P, varargin)
            [lower, upper] = bounds(P.core);
            I = interval(lower, upper);
        end

        function Z = zonotope(P, varargin)
            Z = enclosingZonotope(P.core);
        end

        function S = polytope(P, varargin)
            [A, b, Ae, be] = halfspaces(P.core);
            S = polytope(A, b, Ae, be);
        end

        function S = polyZonotope(P, varargin)
            [c, G, E] = getZ(P.core);
            S = polyZonotope(c, G, [], E);
        end

        function S = conZonotope(P, varargin)
            % CORA's factors range over [-1, 1], so y = (1 + beta) / 2.
            [c, G, A, b] = getLifted(P.core);
            S = conZonotope(c + sum(G, 2) / 2, G / 2, full(A) / 2, b - full(sum(A, 2)) / 2);
        end

        function display(P)
            fprintf('  mPolytope in %d dimensions, with %d basis vectors\n', ...
                    dim(P), basisCount(P.core));
        end

    end

    methods (Access = {?contSet})

        function han = plot2D(P, style, varargin)
            % The vertices are in order already, so no polyshape is needed.
            V = vertices(P.core);
            han = plotPolygon(V(:, [1:end, 1]), style{:});
        end

    end
end
