classdef (InferiorClasses = {?interval, ?zonotope, ?zonoBundle, ?conZonotope, ?polytope, ...
                             ?polyZonotope, ?capsule, ?ellipsoid, ?spectraShadow, ?conPolyZono, ...
                             ?levelSet, ?fullspace, ?emptySet}) mPolytope < contSet
    % mPolytope - an mrep.Polytope as a set of CORA, to be used where a polytope was
    %
    % mPolytope(V), mPolytope(A, b) and mPolytope(A, b, Ae, be) take what polytope takes.
    % mPolytope(S) converts an interval, a zonotope, a zonoBundle, a conZonotope, a polytope or an
    % mrep.Polytope exactly. A multilinear polyZonotope gives its convex hull. The set must be
    % bounded and not empty, and an operation with an empty result gives an emptySet.
    %
    % polytope(P), polyZonotope(P) and conZonotope(P) are exact. interval(P) and zonotope(P) enclose.
    % What only CORA has an algorithm for is handed over to it with polytope(P).
    %
    % Example:
    %    P = zonotope([0; 0], eye(2)) + mPolytope([0 2 0; 0 0 2]);
    %    val = supportFunc(P & polytope([1 -1], 0), [1; 0])

    % It is not private, as Octave 7 denies the class its own properties after mPolytope(P) of one.
    properties
        % The mrep.Polytope, which has the methods that CORA has no name for
        core
    end

    properties (Dependent, Hidden, SetAccess = private)
        % The facets, the affine hull and the vertices. They are hidden as reading one lists them.
        A
        b
        Ae
        be
        V
        % The centre and generators of zonotope(P), from which CORA's 'pca' takes axes at a guard
        Z
        % What CORA reads from a polytope's .val, and is always known here
        isHRep
        isVRep
        minHRep
        minVRep
        bounded
        emptySet
        fullDim
    end

    methods

        function P = mPolytope(varargin)
            if nargin > 1
                P.core = ofRows(varargin{:});
            elseif nargin == 1 && isa(varargin{1}, 'polyZonotope')
                P.core = hullOf(varargin{1});
            elseif nargin == 1
                P.core = coreOf(varargin{1});
            end
            % Between polyZonotope and polytope, so CORA hands the latter and simpler sets over.
            P.precedence = 75;
        end

        function val = get.A(P)
            val = listed(P.core, 1);
        end

        function val = get.b(P)
            val = listed(P.core, 2);
        end

        function val = get.Ae(P)
            val = listed(P.core, 3);
        end

        function val = get.be(P)
            val = listed(P.core, 4);
        end

        function val = get.V(P)
            val = listed(P.core, 5);
        end

        function val = get.Z(P)
            outer = zonotope(P);
            val = [outer.c, outer.G];
        end

        function val = get.isHRep(P)
            val = struct('val', true);
        end

        function val = get.isVRep(P)
            val = struct('val', true);
        end

        function val = get.minHRep(P)
            val = struct('val', true);
        end

        function val = get.minVRep(P)
            val = struct('val', true);
        end

        function val = get.bounded(P)
            val = struct('val', true);
        end

        function val = get.emptySet(P)
            val = struct('val', false);
        end

        function val = get.fullDim(P)
            val = struct('val', affineDim(P.core) == dim(P.core));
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

        function P = copy(P)
        end

        function c = center(P, varargin)
            c = center(P.core, varargin{:});
        end

        function varargout = constraints(P)
            varargout = {P.A, P.b, P.Ae, P.be};
        end

        function R = box(P)
            R = mPolytope(interval(P));
        end

        function R = project(P, dims)
            R = mPolytope(project(P.core, dims));
        end

        function R = projectHighDim_(P, N, dims)
            R = sparse(dims, 1:dim(P), 1, N, dim(P)) * P;
        end

        function R = lift_(P, N, dims)
            if N == dim(P)
                R = projectHighDim_(P, N, dims);
            else
                R = lift_(polytope(P), N, dims);
            end
        end

        function R = compact(P, method, ~)
            % Each of CORA's methods keeps the set, and no tolerance is needed for that.
            if nargin > 1
                mrep.internal.oneOf(method, {'all', 'zeros', 'A', 'Ae', 'aligned', 'V', 'AtoAe', ...
                                             'states', 'constraints', 'exponentMatrix'});
            end
            R = mPolytope(compact(P.core));
        end

        function R = compact_(P, varargin)
            R = compact(P, varargin{:});
        end

        function R = or(P, S, varargin)
            if outranks(P) || outranks(S)
                R = handOver('or', P, S, varargin{:});
            else
                R = convHull(P, S, varargin{:});
            end
        end

        function R = enclose(P, S, offset)
            if nargin > 2
                S = S * P + offset;
            end
            R = combined('enclose', @convHull, P, S);
        end

        function R = cartProd_(P, S, varargin)
            if (isnumeric(P) && ~iscolumn(P)) || (isnumeric(S) && ~iscolumn(S))
                error('mrep:dimension', 'a factor must be a set or a column');
            end
            R = combined('cartProd_', @cartProd, P, S, varargin{:});
        end

        function res = le(P, S, tol)
            if nargin < 3
                tol = 100 * eps;
            end
            res = contains(S, P, 'exact', tol);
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

        function corners = vertices(P, method)
            if nargin > 1
                mrep.internal.oneOf(method, {'lcon2vert', 'cdd', 'convHull', 'iterate', 'polytope'});
            end
            corners = vertices(P.core);
        end

        function corners = vertices_(P, varargin)
            corners = vertices(P.core);
        end

        function X = randPoint(P, varargin)
            if nargin > 2 && strcmp(varargin{2}, 'gaussian')
                X = handOver('randPoint', P, varargin{:});
            else
                X = randPoint@contSet(P, varargin{:});
            end
        end

        function X = randPoint_(P, N, type, varargin)
            if ~isnumeric(N)
                type = 'extreme';
            end
            % CORA's walks all aim at the same distribution.
            X = randPoint(P.core, N, regexprep(type, '^uniform:.*', 'uniform'));
        end

        function x = boundaryPoint(P, dir, start)
            if nargin < 3
                start = center(P);
            end
            x = start(:) + ray(P.core, start, dir(:)) * dir(:);
        end

        function val = volume_(P, varargin)
            val = volume(P.core);
        end

        function I = interval(P, method)
            % It is the smallest box, so it suits each of CORA's ways to enclose, and no other.
            if nargin > 1
                mrep.internal.oneOf(method, {'outer', 'interval', 'split', 'bnb', 'bnbAdv', ...
                                             'globOpt', 'bernstein', 'quadProg', 'conZonotope'});
            end
            [lower, upper] = bounds(P.core);
            I = interval(lower, upper);
        end

        function S = polytope(P, varargin)
            S = polytope(P.A, P.b, P.Ae, P.be);
        end

        function S = polyZonotope(P, varargin)
            [c, G, E] = getZ(P.core);
            S = polyZonotope(c, G, [], E);
        end

        function S = conZonotope(P, varargin)
            % CORA's factors range over [-1, 1], so y = (1 + beta) / 2.
            [c, G, M, r] = getLifted(P.core);
            S = conZonotope(c + sum(G, 2) / 2, G / 2, full(M) / 2, r - full(sum(M, 2)) / 2);
        end

        function display(P)
            fprintf('  mPolytope in %d dimensions, with %d basis vectors\n', ...
                    dim(P), basisCount(P.core));
        end

    end

    % Only CORA has these algorithms.
    methods

        function S = ellipsoid(varargin)
            S = handOver('ellipsoid', varargin{:});
        end

        function S = zonoBundle(varargin)
            S = handOver('zonoBundle', varargin{:});
        end

        function S = conPolyZono(varargin)
            S = handOver('conPolyZono', varargin{:});
        end

        function S = spectraShadow(varargin)
            S = handOver('spectraShadow', varargin{:});
        end

        function S = levelSet(varargin)
            S = handOver('levelSet', varargin{:});
        end

        function S = matPolytope(varargin)
            S = handOver('matPolytope', varargin{:});
        end

        function S = normalizeConstraints(varargin)
            S = handOver('normalizeConstraints', varargin{:});
        end

        function S = reduceOverDomain(varargin)
            S = handOver('reduceOverDomain', varargin{:});
        end

        function S = not(varargin)
            S = handOver('not', varargin{:});
        end

        function S = mldivide(varargin)
            S = handOver('mldivide', varargin{:});
        end

        function S = linComb(varargin)
            S = handOver('linComb', varargin{:});
        end

        function val = hausdorffDist(varargin)
            val = handOver('hausdorffDist', varargin{:});
        end

        function [val, isTerminal, direction] = eventFcn(varargin)
            [val, isTerminal, direction] = handOver('eventFcn', varargin{:});
        end

    end

    methods (Static)

        function P = enclosePoints(points)
            P = mPolytope(points);
        end

        function P = generateRandom(varargin)
            P = mPolytope(polytope.generateRandom(varargin{:}));
        end

        function P = origin(n)
            P = mPolytope(zeros(n, 1));
        end

        function S = empty(n)
            S = feval('emptySet', n);
        end

        function S = Inf(n)
            S = fullspace(n);
        end

    end

    methods (Access = protected)

        function [abbreviation, names] = getPrintSetInfo(~)
            [abbreviation, names] = deal('P', {'V'});
        end

    end

    methods (Access = {?contSet})

        function han = plot2D(P, style, varargin)
            % The vertices are in order already, so no polyshape is needed.
            corners = vertices(P.core);
            han = plotPolygon(corners(:, [1:end, 1]), style{:});
        end

    end
end
